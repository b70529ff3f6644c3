-- A chunk with a base is compressed against that chunk, which has none itself.
ALTER TABLE chunks ADD COLUMN base BLOB;
CREATE INDEX chunks_by_base ON chunks (base) WHERE base IS NOT NULL;

CREATE TABLE labels (
    state INTEGER PRIMARY KEY REFERENCES states (id) ON DELETE CASCADE,
    note TEXT NOT NULL,
    automatic INTEGER NOT NULL,
    -- A JPEG, or empty.
    thumbnail BLOB NOT NULL
) STRICT;
