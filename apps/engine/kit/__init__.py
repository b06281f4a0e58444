"""The parts from which a system of working is made: actions, phrases, rules, views, conduct."""
