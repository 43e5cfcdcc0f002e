package lsp

import (
	"encoding/json"
	"math"
	"strconv"

	"github.com/sourcegraph/jsonrpc2"
)

// The library holds a numeric id without its sign, so a negative one wraps around.

// signedID reads an id in the parameters of a message as the library reads a request's own.
type signedID struct{ jsonrpc2.ID }

func (id *signedID) UnmarshalJSON(data []byte) error {
	if n, err := strconv.ParseInt(string(data), 10, 64); err == nil {
		id.ID = jsonrpc2.ID{Num: uint64(n)}
		return nil
	}
	return id.ID.UnmarshalJSON(data)
}

// withSignedID returns an encoded message with its id as the client wrote it.
func withSignedID(message json.RawMessage) (json.RawMessage, error) {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(message, &fields); err != nil {
		return nil, err
	}
	n, err := strconv.ParseUint(string(fields["id"]), 10, 64)
	if err != nil || n <= math.MaxInt64 {
		return message, nil
	}
	fields["id"] = strconv.AppendInt(nil, int64(n), 10)
	return json.Marshal(fields)
}
