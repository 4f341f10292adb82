#!/bin/sh
# Another name for `npm run train -- --latin` or, given "english", for `npm run train -- --english`.
cd "$(dirname "$0")/../.." && exec node scripts/train.mjs "--${1:-latin}"
