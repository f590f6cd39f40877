package task

// executable still works after the program's file is replaced or removed, as
// "go run" does when it is killed.
func executable() (string, error) { return "/proc/self/exe", nil }
