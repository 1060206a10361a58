"""What every other folder needs: checked arguments, pickles, memory and progress."""
