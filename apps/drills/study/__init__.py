"""The parts of the rules library that need drills: worked examples, and changing a rulebook."""
