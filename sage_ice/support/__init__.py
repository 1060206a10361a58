"""What every other folder needs: checked arguments, flat rings and stable pickles."""
