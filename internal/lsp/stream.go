package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// maxMessage caps the bytes of one message. A longer one is passed over.
const maxMessage = 256 << 20

// stream frames messages. Unlike the library's, it answers a message that it
// cannot decode, and goes on to the next.
type stream struct {
	in *bufio.Reader
	// failed takes the error that ended the reading.
	failed chan error

	writing sync.Mutex
	out     io.Writer
}

func (s *stream) WriteObject(message any) error {
	body, err := json.Marshal(message)
	if err == nil {
		body, err = withSignedID(body)
	}
	if err != nil {
		return err
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	return jsonrpc2.VSCodeObjectCodec{}.WriteObject(s.out, json.RawMessage(body))
}

func (s *stream) ReadObject(message any) error {
	for {
		body, err := s.readBody()
		if err != nil {
			s.failed <- err
			return err
		}
		if err = json.Unmarshal(body, message); err == nil {
			return nil
		}
		refusal := &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: err.Error()}
		if body == nil {
			refusal.Message = fmt.Sprintf("a message must have from 1 to %d bytes", maxMessage)
		} else if !json.Valid(body) {
			refusal.Code = jsonrpc2.CodeParseError
		}
		// A client that has gone shows at the next read.
		_ = s.WriteObject(struct {
			Version string          `json:"jsonrpc"`
			ID      *int            `json:"id"`
			Error   *jsonrpc2.Error `json:"error"`
		}{Version: "2.0", Error: refusal})
	}
}

// readBody returns nil for a message that is too long.
func (s *stream) readBody() ([]byte, error) {
	length := int64(-1)
	for {
		line, err := s.in.ReadSlice('\n')
		if err != nil {
			return nil, err
		}
		name, value, isHeader := strings.Cut(strings.TrimSpace(string(line)), ":")
		if name == "" && length >= 0 {
			break
		}
		if strings.EqualFold(name, "Content-Length") {
			length, err = strconv.ParseInt(strings.TrimSpace(value), 10, 64)
		}
		if err != nil || !isHeader {
			return nil, errors.New("a message lacks its Content-Length header; this command is for an editor to run")
		}
	}
	if length > maxMessage {
		_, err := io.CopyN(io.Discard, s.in, length)
		return nil, err
	}
	var body bytes.Buffer
	_, err := io.CopyN(&body, s.in, length)
	return body.Bytes(), err
}

func (*stream) Close() error { return nil }
