-- When each machine is off, which the result's JSON does not say and the status page shows.
ALTER TABLE results ADD COLUMN stops TEXT NOT NULL DEFAULT 'null';
