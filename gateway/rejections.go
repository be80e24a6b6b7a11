package gateway

import "github.com/postern-gateway/postern/gateway/internal/rejections"

func (g *Gateway) newKeeper() *rejections.Keeper { return &rejections.Keeper{} }
