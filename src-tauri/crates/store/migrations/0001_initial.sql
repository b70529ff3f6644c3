-- Pieces of states, each stored once and named by the BLAKE3 hash of its plain bytes.
CREATE TABLE chunks (
    hash BLOB NOT NULL UNIQUE,
    -- The plain bytes are records of this size. `data` holds them byte plane by byte plane, compressed with zstd.
    record_bytes INTEGER NOT NULL,
    data BLOB NOT NULL
) STRICT;

-- The working state, whose id is 0 and which has no name, and the snapshots.
CREATE TABLE states (
    id INTEGER PRIMARY KEY,
    name TEXT UNIQUE,
    parent INTEGER REFERENCES states (id),
    year INTEGER NOT NULL,
    plants INTEGER NOT NULL,
    saved_unix_s INTEGER NOT NULL,
    manifest BLOB NOT NULL
) STRICT;

-- What each state needs, so that unused chunks can be found without reading a manifest.
CREATE TABLE state_chunks (
    state INTEGER NOT NULL REFERENCES states (id) ON DELETE CASCADE,
    hash BLOB NOT NULL,
    PRIMARY KEY (state, hash)
) STRICT, WITHOUT ROWID;
