"""The duties of OTPR 701, and the assumed duties that it leans on."""
