"""How good workers drive on signal indications, and work a panel."""
