BEGIN { print "{\"y\": 1, \"T\": [1, 2]}" }
