package limit

// OpenFiles returns how many files and connections the process may have open.
func OpenFiles() int { return 1 << 24 }
