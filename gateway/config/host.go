package config

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// host is all that a configuration can reach outside itself.
type host struct {
	lookupEnv func(name string) (string, bool)
	readFile  func(path string) ([]byte, error)
}

var operatingSystem = host{lookupEnv: os.LookupEnv, readFile: readSmallFile}

// maxFileSize keeps a mistaken path, to a device or a database, from filling the memory.
const maxFileSize = 4 << 20

var errFileTooLarge = errors.New("the file is larger than 4MiB")

func readSmallFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()

	data, err := io.ReadAll(io.LimitReader(f, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, errFileTooLarge
	}
	return data, err
}

// withoutPath returns the bare cause of a file error, for messages that name the file
// themselves or must not name it.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// decodeText undoes what Windows editors and shells do to a file: it drops a byte order mark,
// and converts the UTF-16 that such a mark announces.
func decodeText(data []byte) string {
	decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return string(data)
	}
	return string(decoded)
}

// trim drops the whitespace and byte order marks that cling to pasted text.
func trim(text string) string {
	return strings.TrimSpace(strings.Trim(strings.TrimSpace(text), "\uFEFF"))
}
