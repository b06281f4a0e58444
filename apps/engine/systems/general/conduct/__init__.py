"""How a good worker drives, works levers and uses the radio."""
