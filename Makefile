.PHONY: build test bench ci

build:
	CGO_ENABLED=0 go build -trimpath -o bin/postern ./cmd/postern

test:
	go test ./...

# Run it with nothing else at work. `go run ./cmd/bench -help` lists what ARGS can hold.
bench:
	go run ./cmd/bench $(ARGS)

ci:
	.ci/run
