"""Live runs of a scenario: seats, sockets, the log and the debrief."""
