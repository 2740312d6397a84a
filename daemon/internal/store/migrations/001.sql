-- One text serves SQLite and PostgreSQL: migrate.go fills in {id} and {bytes}.
-- Times and lengths of time are in milliseconds.

CREATE TABLE plans (
    id       {id},
    path     TEXT NOT NULL UNIQUE,
    stem     TEXT NOT NULL,
    stem_key TEXT NOT NULL UNIQUE,
    gone     BOOLEAN NOT NULL DEFAULT FALSE,
    wanted   TEXT NOT NULL DEFAULT '',
    answered TEXT NOT NULL DEFAULT '',
    solved   TEXT NOT NULL DEFAULT '',
    outcome  TEXT NOT NULL DEFAULT '',
    message  TEXT NOT NULL DEFAULT '',
    scores   TEXT NOT NULL DEFAULT 'null',
    advanced BOOLEAN NOT NULL DEFAULT FALSE,
    updated  BIGINT NOT NULL DEFAULT 0,
    replan   BIGINT NOT NULL DEFAULT 0,
    archive  TEXT NOT NULL DEFAULT '',
    archived BOOLEAN NOT NULL DEFAULT FALSE,
    job      BIGINT NOT NULL DEFAULT 0,
    holder   TEXT NOT NULL DEFAULT '',
    fence    BIGINT NOT NULL DEFAULT 0,
    unswept  BOOLEAN NOT NULL DEFAULT FALSE,
    progress TEXT NOT NULL DEFAULT 'null'
);
CREATE INDEX plans_with_job ON plans (job) WHERE job <> 0;
CREATE INDEX plans_held ON plans (holder) WHERE holder <> '';
CREATE INDEX plans_to_archive ON plans (id) WHERE archive <> '';
CREATE INDEX plans_by_time ON plans (updated);

-- Each plan's last published result, and when its machines are off, which the JSON does not say.
CREATE TABLE results (
    plan  BIGINT PRIMARY KEY REFERENCES plans ON DELETE CASCADE,
    json  {bytes} NOT NULL,
    stops TEXT NOT NULL
);

-- Files that the outbox is still owed. One with no data is to be removed.
CREATE TABLE outputs (
    plan   BIGINT NOT NULL REFERENCES plans ON DELETE CASCADE,
    suffix TEXT NOT NULL,
    data   {bytes},
    parked TEXT NOT NULL DEFAULT '',
    PRIMARY KEY (plan, suffix)
);

-- One row for each schedule, and one for each run that gave none.
CREATE TABLE history (
    id          {id},
    time        BIGINT NOT NULL,
    path        TEXT NOT NULL,
    cause       TEXT NOT NULL,
    outcome     TEXT NOT NULL,
    message     TEXT NOT NULL,
    policy      TEXT NOT NULL,
    objective   TEXT NOT NULL,
    value       DOUBLE PRECISION NOT NULL,
    lower_bound DOUBLE PRECISION NOT NULL,
    seconds     DOUBLE PRECISION NOT NULL
);
CREATE INDEX history_by_path ON history (path, id);
CREATE INDEX history_by_time ON history (time);

-- The last content of each plant file that served a plan, and the hash and fault of the last that could not.
CREATE TABLE plants (
    name   TEXT PRIMARY KEY,
    data   {bytes} NOT NULL,
    broken TEXT NOT NULL DEFAULT '',
    fault  TEXT NOT NULL DEFAULT ''
);

-- The living processes that share a PostgreSQL database.
CREATE TABLE workers (name TEXT PRIMARY KEY, seen BIGINT NOT NULL);

-- Named numbers: the schema's version, when each replan last fired, and the gap log's revision.
CREATE TABLE marks (name TEXT PRIMARY KEY, value BIGINT NOT NULL);
