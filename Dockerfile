FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X main.version=${VERSION}" -o /out/postern ./cmd/postern \
 && mkdir /out/empty

FROM scratch
# For targets behind HTTPS.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/postern /usr/local/bin/postern
# A new volume takes its owner from the image's folder. The demo needs /tmp.
COPY --from=build --chown=65532:65532 /out/empty /data
COPY --from=build --chown=65532:65532 /out/empty /tmp

# The inbox defaults to ./data beside the configuration. With the file at the root, that is the volume.
ENV PATH=/usr/local/bin POSTERN_CONFIG=/postern.yaml
VOLUME /data
USER 65532:65532
EXPOSE 8080
# The image has no shell, so this must stay a list. An inbox may take a while to open after a crash.
HEALTHCHECK --interval=15s --timeout=5s --start-period=1m CMD ["postern", "health"]
ENTRYPOINT ["postern"]
CMD ["serve"]
