// Package console serves the web console, which is a client of the admin API.
package console

import "net/http"

// NewHandler returns the console's pages and files.
func NewHandler() http.Handler { return http.NotFoundHandler() }
