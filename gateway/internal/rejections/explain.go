package rejections

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/postern-gateway/postern/gateway/api"
	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/providers"
)

// Explain names the likely cause of a refusal, judged by today's configuration.
func (k *Keeper) Explain(ctx context.Context, w *inbox.WholeRejection) (api.Diagnosis, error) {
	done, err := k.explaining.take(ctx) // one can keep a processor busy for a second
	if err != nil {
		return api.Diagnosis{}, err
	}
	defer done()
	cfg := k.door.Config()
	j, err := k.judge(ctx, cfg, w)
	if err != nil {
		return api.Diagnosis{}, err
	}
	d := (&inquiry{k.door, cfg, &w.Rejection, Unseal(w.Request), cfg.Sources[w.Rejection.Source]}).diagnose()
	return api.Diagnosis{
		Cause: d.Cause, Certain: d.Certain, Summary: d.Summary, Remedy: d.Remedy,
		Tried: append([]string{}, d.Tried...), Recovery: string(j.verdict),
	}, nil
}

// An inquiry looks for the causes that lie between sources. Those within a scheme are the provider's to find.
type inquiry struct {
	door      Door
	cfg       *config.Config
	Rejection *inbox.Rejection
	Request   providers.Request
	src       *config.Source // nil if it is not configured
}

func (q *inquiry) diagnose() providers.Diagnosis {
	switch r := q.Rejection; {
	case r.Source == "":
		return q.wrongPath()
	case q.src == nil:
		return certain("source_removed", fmt.Sprintf("The configuration no longer has the source %q.", r.Source), "Add it again, and reload.")
	case r.Reason == "method_not_allowed":
		return certain("wrong_method", "The request was not a POST. Browsers and link checkers cause this, and so does a proxy that answers the sender with a redirect.",
			"Give the sender the final URL, with https:// and the right host.")
	case r.Reason == "too_large" && r.HasBody:
		return certain("too_large", "Once inflated, the body is larger than the source's max_body was.", "Raise max_body, and reload.")
	case r.Reason == "too_large":
		return certain("too_large", "The body is larger than the source's max_body was, so it was not kept.", "Raise max_body, reload, and have the sender send it again.")
	case strings.Contains(r.Cause, "verify_token"):
		return certain("verify_token", "The GET that checks the address did not have the source's verify_token.", "Give the sender and the source the same one, and subscribe again.")
	case r.Reason == "forbidden" || !allowed(q.src, r.From):
		return certain("address_not_allowed", "The request came from an address that is not in the source's allow_ips.",
			"Add the sender's address. If the address shown is your own proxy's, list it in trusted_proxies.")
	case !r.HasBody && r.Plausible:
		return providers.Diagnosis{Cause: "unknown", Summary: "Cannot tell: the body was larger than rejections.size, and was not kept.", Remedy: "Raise rejections.size."}
	}

	request, _, err := q.door.Verify(q.src, q.Request, q.Rejection.ReceivedAt)
	if isAuthentic(err) {
		return q.src.Verifier.Diagnose(request, q.Rejection.ReceivedAt)
	}
	if d, ok := q.otherSource(); ok {
		return d
	}
	if d, ok := q.otherProvider(); ok {
		return d
	}
	d := q.src.Verifier.Diagnose(request, q.Rejection.ReceivedAt)
	if others := signers(q.cfg, q.Request); !d.Certain && errors.Is(err, providers.ErrNoSignature) && len(others) > 0 {
		d.Cause = "other_provider"
		d.Summary = fmt.Sprintf("The request has the signature header of %s, but the source expects %s's.", titles(others), q.src.Provider.Title())
		d.Remedy = q.whereTo(others)
	}
	d.Tried = append([]string{"the secrets of the other sources", "the source's secrets in the schemes of other providers"}, d.Tried...)
	return d
}

func isAuthentic(err error) bool {
	_, stale := errors.AsType[*providers.StaleError](err)
	return err == nil || stale
}

func certain(cause, summary, remedy string) providers.Diagnosis {
	return providers.Diagnosis{Cause: cause, Certain: true, Summary: summary, Remedy: remedy}
}

// signedWith reports whether the request is right in a provider's scheme under one of the secrets.
func (q *inquiry) signedWith(p *providers.Provider, url string, secrets []providers.Secret) bool {
	return slices.ContainsFunc(secrets, func(secret providers.Secret) bool {
		verifier, err := p.NewVerifier(providers.Options{Secrets: []providers.Secret{secret}, URL: url})
		if err != nil {
			return false
		}
		pretended := *q.src
		pretended.Provider, pretended.Verifier, pretended.PublicURL = p, verifier, url
		_, _, err = q.door.Verify(&pretended, q.Request, q.Rejection.ReceivedAt)
		return isAuthentic(err)
	})
}

func (q *inquiry) otherSource() (providers.Diagnosis, bool) {
	for _, name := range slices.Sorted(maps.Keys(q.cfg.Sources)) {
		switch other := q.cfg.Sources[name]; {
		case other == q.src:
		case q.signedWith(other.Provider, other.PublicURL, other.Secrets):
			return certain("other_source", fmt.Sprintf("The request is correctly signed for the source %q, but came to %q.", name, q.src.Name),
				fmt.Sprintf("Have the sender use /hooks/%s. To recover it here, give %q that source's provider and secret for a while.", name, q.src.Name)), true
		case other.Provider != q.src.Provider && q.signedWith(q.src.Provider, q.src.PublicURL, other.Secrets):
			return certain("other_source", fmt.Sprintf("The request is signed with the secret that the configuration gives to the source %q.", name),
				"Check whether the two secrets are swapped, and reload."), true
		}
	}
	return providers.Diagnosis{}, false
}

func (q *inquiry) otherProvider() (providers.Diagnosis, bool) {
	for _, p := range builtInSigners(q.Request) {
		if p != q.src.Provider && q.signedWith(p, q.src.PublicURL, q.src.Secrets) {
			return certain("other_provider", fmt.Sprintf("The secret is right, but the request is signed as %s signs, and the source's provider is %s.", p.Title(), q.src.Provider.Title()),
				fmt.Sprintf("Set the source's provider to %s, and reload.", p.Name())), true
		}
	}
	return providers.Diagnosis{}, false
}

func (q *inquiry) wrongPath() providers.Diagnosis {
	const summary = "The path named no source, so the body was not read."
	if name, ok := strings.CutPrefix(q.Rejection.Path, "/hooks/"); ok && q.cfg.Sources[name] != nil {
		return certain("wrong_url", summary+" The source has been added since.", "Have the sender send it again.")
	}
	if others := signers(q.cfg, q.Request); len(others) > 0 {
		return certain("wrong_url", fmt.Sprintf("%s The request has the signature header of %s.", summary, titles(others)), q.whereTo(others))
	}
	return certain("wrong_url", summary+" It has no known signature header, and may be a scanner's.", "If it is expected, have the sender use /hooks/ and the name of a source.")
}

// whereTo says where requests of these providers belong.
func (q *inquiry) whereTo(senders []*providers.Provider) string {
	var paths []string
	for _, name := range slices.Sorted(maps.Keys(q.cfg.Sources)) {
		if slices.Contains(senders, q.cfg.Sources[name].Provider) {
			paths = append(paths, "/hooks/"+name)
		}
	}
	if len(paths) == 0 {
		return "Add a source with that provider, and give the sender its URL."
	}
	return "Have the sender use " + strings.Join(paths, " or ") + "."
}

func titles(list []*providers.Provider) string {
	var names []string
	for _, p := range list[:min(len(list), 3)] {
		names = append(names, p.Title())
	}
	return strings.Join(names, " or ")
}
