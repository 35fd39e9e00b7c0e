"""What every topic stands on: checks of input, files, compiling, progress bars, and the released spellings."""
