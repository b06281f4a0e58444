"""What writing a drill needs, on plain data. Nothing here touches the database."""
