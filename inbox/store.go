// Package inbox defines events, their deliveries, and the store that keeps both. It is meant for use by programs that embed
// the gateway.
//
// Each engine is a package below this one, and all pass one conformance suite. The interfaces here are for calling: they
// gain methods as the gateway grows, so do not implement them elsewhere.
package inbox

import (
	"context"
	"errors"
	"iter"
	"time"
)

// The errors that callers tell apart. Any other error from a store is temporary: try again later.
var (
	// ErrNotFound means that the event never arrived, or has expired.
	ErrNotFound = errors.New("no such event")
	// ErrDamaged means that stored bytes do not match their checksum. Its text is stored with the attempts that it failed,
	// and is looked for there, so it must not change.
	ErrDamaged = errors.New("damaged on disk")
	// ErrErased means that an operator has erased the event's request. Such an event cannot be replayed.
	ErrErased = errors.New("the event's data was erased")
	// ErrForgotten refuses a request that was signed no later than a dedupe key which has already expired, since the store
	// can no longer tell whether it is a replay.
	ErrForgotten = errors.New("signed before the oldest dedupe key that is still kept")
)

// IsLost reports whether a failure is permanent: what was asked for is gone, erased or damaged.
func IsLost(err error) bool {
	return errors.Is(err, ErrNotFound) || errors.Is(err, ErrErased) || errors.Is(err, ErrDamaged)
}

// Store keeps events. A write that returns nil is synced to disk.
type Store interface {
	Queue
	Rejections
	Ledger
	Operations
	Records
	Objects

	// Add commits an event, its dedupe key and its deliveries together, unless the key is known. The same commit ends
	// the deliveries that they supersede. The caller may reuse the arrival afterwards.
	Add(ctx context.Context, a *Arrival) (Receipt, error)
	// AddAll is Add for each arrival in turn, with one sync for every few hundred, and returns the receipts in order. A
	// later arrival can be a duplicate of an earlier one. The first failure, such as [ErrForgotten], ends the call with no
	// receipts. Earlier arrivals may then be stored, and a retry reports those as duplicates.
	AddAll(ctx context.Context, arrivals []Arrival) ([]Receipt, error)
	// Known returns the event that has an arrival's dedupe key, or the zero ID if Add would store it now.
	// It fails with [ErrForgotten] where Add would, and changes nothing.
	Known(ctx context.Context, a *Arrival) (ID, error)
	// Lookup is like Known, but returns the receipt that Add would give a duplicate, or else the zero receipt.
	Lookup(ctx context.Context, a *Arrival) (Receipt, error)
	// ReserveProofs is for authentic arrivals that are not stored now. It binds each [Arrival.Proof] that is new to its
	// arrival's Content. An arrival with that content can still spend the proof, and any other is a duplicate.
	ReserveProofs(ctx context.Context, arrivals []Arrival) error
	// Replay starts the event's deliveries to the given destinations again, and leaves its others alone.
	Replay(ctx context.Context, id ID, r Routing) (Event, error)
	// ReplayAll replays in the given order, with one sync for every few hundred. It returns the events in that order, with
	// a zero event for each that is gone, erased or damaged. With an error, it returns those already replayed.
	ReplayAll(ctx context.Context, replays []Replay) ([]Event, error)

	// Attempts returns the attempts at one delivery, oldest first.
	Attempts(ctx context.Context, id ID, target string) ([]Attempt, error)
	// List returns events, newest first.
	List(ctx context.Context, f Filter) (Page, error)
	// Sift is List without the events that a sieve rules out, and is much quicker than reading each request. The caller must
	// still look at the events that pass, since a store lets through all that it does not put to the sieve: those that are
	// erased, damaged or large, or whose object is fetched or pending. Limit also bounds how many events it looks at.
	Sift(ctx context.Context, f Filter, s Sieve) (Page, error)

	// Purge deletes what has expired by now, frees its space, and returns the number of events deleted. A shared store uses
	// its own clock if that is earlier than now.
	Purge(ctx context.Context, now time.Time, retention time.Duration) (int, error)

	// Export calls emit with a snapshot of everything in the store, events oldest first. Usage and rejections come last,
	// and may be newer than the snapshot.
	Export(ctx context.Context, emit func(*Item) error) error
	// Import fills an empty store with what another exported. Pending deliveries are queued in the order in which their
	// events arrived. If it fails, the store cannot be used.
	Import(ctx context.Context, items iter.Seq2[*Item, error]) error

	// Leads reports whether this gateway is the leader, which runs the periodic jobs. It is cheap.
	Leads() bool
	// Disk tells how much space the store takes and has, unless the engine cannot know. It is cheap.
	Disk() (Disk, bool)
	// Ready returns why the store accepts no new events, or nil.
	Ready() error
	// Close ends all claims and frees what the store holds. It may be called again.
	Close() error
}

// Queue is the dispatcher's side of a store.
type Queue interface {
	// Claim hands out deliveries to attempt. None is handed out again until its result is recorded, its lease ends or the
	// store is closed. No other retry or scheduled delivery is due before next, which is zero only if there is none. A
	// shared store returns nothing for a paused target, since other gateways may not know of the pause yet.
	Claim(ctx context.Context, c Claim) (jobs []Job, next time.Time, err error)
	// Event returns an event with its deliveries, or [ErrNotFound].
	Event(ctx context.Context, id ID) (Event, error)
	// Request returns what the sender of an event sent, or [ErrErased].
	Request(ctx context.Context, id ID) (Request, error)
	// Finish records the results of claimed jobs. After an error, call it again with the same results.
	// A result whose lease is over changes nothing.
	Finish(ctx context.Context, target string, results []Result) error
	// Amend replaces the results of attempts that left their deliveries pending, and reports which it did.
	// It leaves out a delivery that has since been claimed, replayed, amended or hastened.
	Amend(ctx context.Context, target string, amendments []Amendment) ([]bool, error)
	// Wake signals that the target has new deliveries.
	Wake(target string) <-chan struct{}
	// Hasten reschedules the target's retries so that all are due by the given time, which may be in the future.
	// It leaves scheduled deliveries alone.
	Hasten(ctx context.Context, target string, now time.Time) error

	// Targets returns every target that has pending, dead or superseded deliveries, or is paused or down.
	Targets(ctx context.Context) (map[string]TargetState, error)
	// Paused reports whether a target is paused. It is cheaper than Targets.
	Paused(ctx context.Context, target string) (bool, error)
	// SetPaused records whether a target is paused.
	SetPaused(ctx context.Context, target string, paused bool) error
	// SetDown records since when a target is down. The zero time means that it is up.
	SetDown(ctx context.Context, target string, since time.Time) error

	// Shared reports whether other gateways may be using the store too.
	Shared() bool
}

// Arrival is a verified request on its way into the store.
type Arrival struct {
	Event   Event
	Request Request
	Routing Routing
	// Fetch queues the fetch of the event's object; see [Objects].
	Fetch bool
	// DedupeKey identifies the event among the source's others. It is never empty.
	DedupeKey string
	// KeyHoldsDeliveryID promises that all arrivals with this DedupeKey have the same DeliveryID.
	KeyHoldsDeliveryID bool
	// Content is a hash of the request's content. The store keeps it with the dedupe key and returns it in the receipts of
	// duplicates, so that an identical repeat is recognised without reading the original.
	Content Digest
	// FormerKey, unless it is zero, is the [Arrival.Digest] that an earlier release gave this request. It is looked up if
	// DedupeKey is not known, and matches only a key stored without Content, as that release stored them.
	FormerKey Digest
	// FormerKeyIsRetired lets FormerKey match a key with Content too. Set it if no other request gets that key today.
	FormerKeyIsRetired bool
	// DedupeSince, unless it is zero, makes the arrival a new event if the one that has its key arrived
	// before that time. The key then passes to the new event.
	DedupeSince time.Time
	// SignedAt is the time that the signature covers, and PassesUntil the end of its replay window.
	// The dedupe key is kept at least that long. Both are zero if the sender signs no time.
	SignedAt, PassesUntil time.Time
	// Proof, unless it is zero, identifies a signature that leaves out a part of the event, and so may pass only once. It
	// must differ from every [Arrival.Digest], and from the proofs of other sources.
	//
	// An arrival whose proof is spent is a duplicate whatever its DedupeKey, and leaves that key alone. Any other arrival
	// spends its proof on the event in its receipt, also if it is a duplicate by its key.
	Proof Digest
	// KeepProofFor is the retention. A spent proof is kept that long after it last came, until PassesUntil, and for as
	// long as its event.
	KeepProofFor time.Duration
}

// Receipt says under which ID an arrival is stored. It has nothing to do with the receipt of a consumer's lease.
type Receipt struct {
	ID        ID
	Duplicate bool
	// These are set only for a duplicate.
	Content     Digest // the original's; zero if it was stored without
	ByFormerKey bool   // it was recognised by [Arrival.FormerKey]
	ByProof     bool   // it was recognised by [Arrival.Proof]; ID is zero if that is only reserved
}

// Replay is an event with the routing by which it is to go out again.
type Replay struct {
	Event   ID
	Routing Routing
}

// Disk is a store's space in bytes. New events are refused while Free is below Reserve.
type Disk struct{ Used, Free, Reserve int64 }

// Claim asks for a target's deliveries. Those never attempted come in the order of their commit,
// and retries in the order in which they fall due.
type Claim struct {
	Target       string
	Max          int
	Now          time.Time
	RetriesFirst bool
	NewestFirst  bool // reverses the order of those never attempted
	Early        bool // also take retries that are not due yet, but no scheduled delivery
	// Lease is how long a shared store keeps the jobs from other gateways. In a store that is not shared,
	// a claim lasts as long as the process.
	Lease time.Duration
}

// TargetState is what the store knows of a target.
type TargetState struct {
	Pending, Dead int
	Paused        bool
	DownSince     time.Time
	// OldestPending is the arrival of the oldest pending event, or up to a second before; zero if there is none. A delivery
	// with a [Delivery.NotBefore] counts from then instead, so it can be in the future.
	OldestPending time.Time
	Superseded    int
}
