// Replication computes the tables of docs/replication-tables.md from the embedded
// summaries and writes them into that page. Start it in the root of the repository:
//
//	go run ./figures/data/replication
package main

import (
	"log"

	"example.com/gsa/figures/data"
	"example.com/gsa/figures/data/internal/claims"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("replication: ")
	if err := claims.Update(data.AsPublished(), data.Results()); err != nil {
		log.Fatal(err)
	}
	log.Printf("wrote the tables of %s", claims.Page)
}
