"""What must be so before each step of the method, worked out from one seat's view.

The rules judge a seat by these, and the bots will not act until they all hold.
"""
