package inbox

// A Sieve rules events out by their requests, for [Store.Sift].
type Sieve struct {
	// Passes reports whether the event of a request may be wanted. The request has no Header, and its Body and Query are valid only
	// during the call. Several calls may run at once.
	Passes func(Request) bool
	// Name lets the events with this subject or delivery id pass, whatever their requests.
	Name string
	// Workers is how many processors the store may use.
	Workers int
}
