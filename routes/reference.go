package routes

import (
	"fmt"
	"slices"

	"github.com/expr-lang/expr/ast"
)

// reference is a path into the input that is known at compile time, such as body.items[0].id. It can
// be read without decoding anything beside it, and only once for all the rules.
type reference struct {
	text   string     // equal for equal paths, and only for them
	root   string     // one of rootNames
	parent *reference // nil for the root itself

	// The last step is a name or an index.
	name    string
	index   int
	isIndex bool
}

// referenceTo returns the path that a node spells out, or nil if any of it is computed.
func referenceTo(node ast.Node) *reference {
	switch node := node.(type) {
	case *ast.IdentifierNode:
		if slices.Contains(rootNames, node.Value) {
			return &reference{text: node.Value, root: node.Value}
		}
	case *ast.ChainNode:
		return referenceTo(node.Node)
	case *ast.MemberNode:
		parent := referenceTo(node.Node)
		if parent == nil {
			return nil
		}
		ref := &reference{root: parent.root, parent: parent}
		switch step := node.Property.(type) {
		case *ast.StringNode:
			ref.name, ref.text = step.Value, fmt.Sprintf("%s[%q]", parent.text, step.Value)
			return ref
		case *ast.IntegerNode:
			ref.index, ref.isIndex, ref.text = step.Value, true, fmt.Sprintf("%s[%d]", parent.text, step.Value)
			return ref
		}
	}
	return nil
}

// step returns the last step as an expression would give it.
func (r *reference) step() any {
	if r.isIndex {
		return r.index
	}
	return r.name
}
