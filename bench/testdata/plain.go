// Command plain reads a file into an any with the usual library, and prints how many rows it has.
// It is built in the main module, which has those libraries.
package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/pelletier/go-toml/v2"
	"go.yaml.in/yaml/v3"
)

func main() {
	text, err := os.ReadFile(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	read := map[string]func([]byte, any) error{
		".json": json.Unmarshal, ".yaml": yaml.Unmarshal, ".toml": toml.Unmarshal, ".csv": readCSV,
	}[filepath.Ext(os.Args[1])]
	var data map[string]any
	if err := read(text, &data); err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(data["rows"].([]any)))
}

// readCSV makes a map of each row, and leaves every cell a string.
func readCSV(text []byte, into any) error {
	lines, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return err
	}
	var rows []any
	for _, line := range lines[1:] {
		row := make(map[string]any, len(line))
		for i, cell := range line {
			row[lines[0][i]] = cell
		}
		rows = append(rows, row)
	}
	*into.(*map[string]any) = map[string]any{"rows": rows}
	return nil
}
