package config

import _ "embed"

//go:embed schema.json
var schema string

// Schema returns a JSON Schema of the configuration file, for editors. It allows every file that
// [Load] takes, and some that it refuses.
func Schema() string { return schema }
