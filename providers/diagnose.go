package providers

import (
	"errors"
	"fmt"
	"time"
)

// A Diagnosis is the likely reason why a request does not verify. Its text
// holds no secret and no signature, and of the request only header names.
type Diagnosis struct {
	// Cause is a code, such as "key_encoding". It is "passes" for a request
	// that verifies, and "unknown" if nothing that was tried fits.
	Cause string
	// Certain reports that a signature matched under this explanation.
	Certain bool
	// Summary says what is wrong, and Remedy what to do about it.
	Summary, Remedy string
	// Tried lists the explanations that were ruled out.
	Tried []string
}

// Diagnose finds out why [Verifier.Verify] refuses a request that arrived at
// the given time, by trying the mistakes that senders and proxies make. It can
// cost as much as hashing 512 MiB. Never let the sender see the result, and
// never take it for proof that a request is authentic.
func (v *Verifier) Diagnose(r Request, arrived time.Time) Diagnosis {
	c, _, err := v.closest(&r, arrived)
	if err == nil {
		return Diagnosis{Cause: "passes", Certain: true, Summary: "The signature is right, and the request arrived within the window."}
	}
	if c.token != nil {
		return c.token.diagnose(err)
	}
	t := newTrial(v, c, &r, arrived, err)
	if stale, ok := errors.AsType[*StaleError](err); ok {
		return t.explainTime(stale).proven()
	}
	if errors.Is(err, ErrNoSignature) {
		return t.explainNoSignature()
	}

	var tried []string
	for _, q := range t.questions() {
		if found, ok := t.ask(q); ok {
			d := found.proven()
			d.Tried = tried
			return d
		}
		if t.budget < 0 {
			break
		}
		tried = append(tried, q.about)
	}
	d := t.bestGuess().likely()
	if d.Tried = tried; t.budget < 0 {
		d.Summary += " The request is too large to try every explanation."
	}
	return d
}

// A fault is one way in which a request differs from its provider's scheme.
// The zero value stands for none.
type fault struct{ cause, summary, remedy string }

// and adds a lesser fault to f.
func (f fault) and(other fault) fault {
	switch {
	case f == fault{}:
		return other
	case other == fault{}:
		return f
	}
	f.summary += " " + other.summary
	if f.remedy != other.remedy {
		f.remedy += " " + other.remedy
	}
	return f
}

func (f fault) likely() Diagnosis {
	return Diagnosis{Cause: f.cause, Summary: f.summary, Remedy: f.remedy}
}

func (f fault) proven() Diagnosis {
	d := f.likely()
	d.Certain = true
	return d
}

// senderFault is a departure from the scheme that only the sender can mend.
func (t *trial) senderFault(cause, format string, args ...any) fault {
	return fault{cause, fmt.Sprintf(format, args...), fmt.Sprintf("Have the sender sign as %s does, or check the source's provider.", t.provider.title)}
}

// explainTime is for a request with the right signature.
func (t *trial) explainTime(stale *StaleError) fault {
	p := t.provider
	if unit, ok := t.signedAt.format.otherUnit(); ok {
		if at, ok := unit.parse(t.sent.timestamp); ok && t.arrived.Sub(at).Abs() < 365*24*time.Hour {
			return t.senderFault("timestamp_unit", "The signature is right, but the time is in %v, where %s sends %v.", unit, p.title, t.signedAt.format)
		}
	}
	size := stale.Skew.Abs().Round(time.Second)
	if size <= stale.Window {
		size = stale.Skew.Abs().Round(time.Millisecond)
	}
	if stale.Skew < 0 {
		return fault{"clock_skew",
			fmt.Sprintf("The signature is right, but the signed time is %v ahead of the arrival, and the window is %v. The gateway's clock is slow, or the sender's is fast.", size, stale.Window),
			"Check both clocks."}
	}
	return fault{"clock_skew",
		fmt.Sprintf("The signature is right, but the signed time is %v behind the arrival, and the window is %v. The gateway's clock is fast or the sender's is slow, or this is a late retry or a replay.", size, stale.Window),
		"Check both clocks. If the sender's retries keep their first timestamp, raise the source's tolerance."}
}

// bestGuess is for a request in which no signature matched.
func (t *trial) bestGuess() fault {
	p := t.provider
	const checkSecret = "Compare the source's secret with the one that the sender has, and reload."
	switch missing := t.missingHeader(); {
	case missing != "":
		return stripped(missing)
	case errors.Is(t.refusal, ErrMalformed):
		return t.malformed()
	case t.signed.has(urlPlaceholder):
		return fault{"unknown",
			fmt.Sprintf("Cannot tell: nothing that was tried gives this signature. The likeliest cause is a wrong secret, or a public_url that is not exactly the address that %s was given.", p.title),
			"Compare both with what the sender has, and reload."}
	case proxiesSet(t.id.firstHeader()) && cameThroughProxy(t.header):
		return fault{"id_overwritten",
			fmt.Sprintf("%s signs %s, and the request came through a proxy. Many proxies overwrite that header, so this is likely but not certain: a wrong secret looks the same.", p.title, t.id.firstHeader()),
			passOn(t.id.firstHeader()) + " If it does, compare the source's secret with the one that the sender has."}
	case proxiesSet(t.id.firstHeader()):
		return fault{"unknown",
			fmt.Sprintf("Cannot tell: nothing that was tried gives this signature. The likeliest cause is a wrong secret, or else a proxy that overwrites %s, which %s signs.", t.id.firstHeader(), p.title),
			checkSecret}
	}
	return fault{"unknown", "Cannot tell: nothing that was tried gives this signature. The likeliest cause is a wrong secret; a forged or altered request looks the same.", checkSecret}
}

func (t *trial) malformed() fault {
	return t.senderFault("malformed", "The headers are not in the form that %s sends (%v).", t.provider.title, t.refusal)
}

// diagnose has little to try: of a kept request's token there is only a digest.
func (t *tokenPlace) diagnose(refusal error) Diagnosis {
	if errors.Is(refusal, ErrNoSignature) {
		return fault{"no_signature", fmt.Sprintf("The request has no token in %v, or not in the form that the source expects.", t),
			"Check what the sender is set to send, and that no proxy removes it."}.likely()
	}
	return fault{"wrong_token", fmt.Sprintf("The token in %v is none of the source's secrets.", t),
		"Compare the source's secret with the one that the sender has, and reload."}.proven()
}
