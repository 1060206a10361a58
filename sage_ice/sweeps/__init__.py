"""Running a check over many boundaries, on any executor, with a journal to resume from."""
