// Package rejections keeps refused requests, explains them and recovers them.
package rejections

import "context"

// Keeper holds one gateway's refused requests.
type Keeper struct{}

// Run writes them to the store until ctx ends.
func (k *Keeper) Run(context.Context) {}
