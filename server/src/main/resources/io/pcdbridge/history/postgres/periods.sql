CREATE TABLE pcdbridge_periods (
  server         text NOT NULL,
  began          timestamptz NOT NULL,
  recorded_from  timestamptz NOT NULL,
  recorded_until timestamptz NOT NULL,
  marked_at      timestamptz,
  mark_seq       bigint,
  PRIMARY KEY (server, began)
);
