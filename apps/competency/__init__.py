"""An assessor's decisions on drills, and the competency records that they make."""
