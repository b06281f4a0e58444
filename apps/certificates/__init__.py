"""Certificates of Competency: issue, the PDF and the register."""
