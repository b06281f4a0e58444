"""What every seat can do, under any rulebook."""
