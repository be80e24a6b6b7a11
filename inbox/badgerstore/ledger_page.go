package badgerstore

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// A page is one of the ledger's files: the traffic of an hour, or the use of all secrets.
type page inbox.Usage

const (
	pageSuffix  = ".use"
	secretsPage = "secrets" + pageSuffix
	hourLayout  = "2006-01-02T15" + pageSuffix
)

// pageOf returns the name of the page that holds a minute. Those names sort by time, and before secretsPage.
func pageOf(minute time.Time) string { return minute.UTC().Format(hourLayout) }

// pagesOf sorts usage into pages, by name.
func pagesOf(u inbox.Usage) map[string]page {
	pages := map[string]page{}
	for _, t := range u.Traffic {
		t.Minute = t.Minute.UTC().Truncate(time.Minute)
		name := pageOf(t.Minute)
		pages[name] = page{Traffic: append(pages[name].Traffic, t)}
	}
	if len(u.Secrets) > 0 {
		pages[secretsPage] = page{Secrets: u.Secrets}
	}
	return pages
}

func (p *page) fields(c *codec) {
	list(c, &p.Traffic, func(c *codec, t *inbox.Traffic) {
		text(c, &t.Source)
		c.time(&t.Minute)
		number(c, &t.Stored)
		number(c, &t.Duplicate)
		number(c, &t.Refused)
	})
	list(c, &p.Secrets, func(c *codec, s *inbox.SecretUse) {
		text(c, &s.Source)
		c.fingerprint(&s.Secret)
		number(c, &s.Requests)
		c.time(&s.LastAt)
	})
}

func (p *page) add(more page) {
	p.Traffic = merge(p.Traffic, more.Traffic,
		func(a, b inbox.Traffic) int {
			return cmp.Or(a.Minute.Compare(b.Minute), strings.Compare(a.Source, b.Source))
		},
		func(sum *inbox.Traffic, t inbox.Traffic) {
			sum.Stored, sum.Duplicate, sum.Refused = sum.Stored+t.Stored, sum.Duplicate+t.Duplicate, sum.Refused+t.Refused
		})
	p.Secrets = merge(p.Secrets, more.Secrets,
		func(a, b inbox.SecretUse) int {
			return cmp.Or(strings.Compare(a.Source, b.Source), strings.Compare(a.Secret, b.Secret))
		},
		func(sum *inbox.SecretUse, s inbox.SecretUse) {
			sum.Requests, sum.LastAt = sum.Requests+s.Requests, later(sum.LastAt, s.LastAt)
		})
}

// merge adds rows to sorted ones, and sums those that compare equal.
func merge[T any](sorted, more []T, compare func(a, b T) int, add func(sum *T, row T)) []T {
	for _, row := range more {
		if i, found := slices.BinarySearchFunc(sorted, row, compare); found {
			add(&sorted[i], row)
		} else {
			sorted = slices.Insert(sorted, i, row)
		}
	}
	return sorted
}

// dropBefore drops the minutes that end before or at a time, and reports whether there were any.
func (p *page) dropBefore(t time.Time) bool {
	first, before := t.Truncate(time.Minute), len(p.Traffic)
	p.Traffic = slices.DeleteFunc(p.Traffic, func(t inbox.Traffic) bool { return t.Minute.Before(first) })
	return len(p.Traffic) < before
}
