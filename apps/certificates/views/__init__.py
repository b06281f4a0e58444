"""The RTO’s pages, and the public one that verifies a certificate."""
