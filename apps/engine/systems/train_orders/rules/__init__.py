"""The duties of Train Order Working."""
