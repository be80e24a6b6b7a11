-- Text that a sender can choose is bytea, since text holds neither NUL nor invalid UTF-8.
-- Ids and digests are uuid, which is 16 bytes that sort as bytes. Durations are nanoseconds.

create table events (
	id               uuid primary key,
	source           text not null,
	provider         text not null,
	type             bytea not null,
	subject          bytea not null,
	outcome          bytea not null,
	delivery_id      bytea not null,
	secret           text not null,   -- its fingerprint
	time_seconds     bigint not null, -- a sender's time can lie outside the range of timestamptz
	time_nanos       integer not null,
	received_at      timestamptz not null,
	routes           bytea[],
	rule_errors      bytea[],         -- rule, message, rule, message
	replays          integer not null,
	size             bigint not null, -- of the request
	dedupe_key       uuid not null,
	subject_hash     bigint,          -- the text itself can be too long for an index
	delivery_id_hash bigint
);
create index events_by_subject on events (subject_hash, id) where subject_hash is not null;
create index events_by_delivery_id on events (delivery_id_hash, id) where delivery_id_hash is not null;

create table requests (
	event   uuid primary key,
	header  bytea[], -- name, value, name, value
	body    bytea,
	gzipped boolean not null,
	in_form boolean not null
);
alter table requests alter body set storage external; -- compression would hold up the commit

create table dedupe_keys (
	digest       uuid primary key,
	source       text not null,
	event        uuid not null,
	signed_at    timestamptz,
	passes_until timestamptz,
	orphan       boolean not null -- it has outlived its event
);
create index dedupe_keys_orphans on dedupe_keys (passes_until) where orphan;

-- The latest signed time among each source's forgotten keys.
create table horizons (
	source    text primary key,
	signed_at timestamptz not null
);

create table deliveries (
	event        uuid not null,
	target       text collate "C" not null,
	position     integer not null,           -- among the event's deliveries
	place        bigserial,                  -- in its lane and in the line of its order key
	status       text collate "C" not null default 'pending',
	replay       integer not null,
	attempts     integer not null default 0, -- since it last started
	recorded     integer not null default 0, -- attempts ever
	spent        bigint not null default 0,
	order_key    uuid,
	waiting      boolean not null,
	due          timestamptz,
	ended_at     timestamptz,
	lease        bigint,                     -- in no index, so that a claim writes to none
	leased_until timestamptz,
	lane         text generated always as (case
		when status <> 'pending' then null
		when waiting then 'waiting'
		when attempts = 0 then 'fresh'
		else 'retry'
	end) stored,
	primary key (event, target)
) with (
	-- Claims walk over what has ended until it is vacuumed, so that must not wait longer as the table grows.
	fillfactor = 80, autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 10000, vacuum_index_cleanup = on
);
create index deliveries_fresh on deliveries (target, place) where lane = 'fresh';
create index deliveries_retries on deliveries (target, due) where lane = 'retry';
create index deliveries_lines on deliveries (order_key, place) where order_key is not null and lane is not null;
create index deliveries_undelivered on deliveries (target, status, event) where status <> 'delivered';

create table attempts (
	event       uuid not null,
	target      text collate "C" not null,
	nth         integer not null, -- the latest is the delivery's "recorded"
	number      integer not null,
	replay      integer not null,
	at          timestamptz not null,
	duration    bigint not null,
	status_code integer not null,
	error       bytea not null,
	response    bytea not null,
	primary key (event, target, nth)
);

create table targets (
	name       text collate "C" primary key,
	paused     boolean not null default false,
	down_since timestamptz
);

-- A target's counts are the sums of its rows. There are several, so that commits seldom wait for one.
create table tallies (
	target  text collate "C" not null,
	slot    integer not null,
	pending bigint not null,
	dead    bigint not null,
	primary key (target, slot)
);

create table rejections (
	id          uuid primary key,
	source      bytea not null,
	path        bytea not null,
	sender      bytea not null,
	reason      bytea not null,
	cause       bytea not null,
	received_at timestamptz not null,
	last_at     timestamptz not null,
	count       bigint not null,
	digest      uuid,
	plausible   boolean not null,
	has_body    boolean not null,
	body_size   bigint not null,
	size        bigint not null, -- what counts towards the bound
	header      bytea[],
	body        bytea,
	gzipped     boolean not null,
	in_form     boolean not null
);
create index rejections_by_source on rejections (source, id);

create table traffic (
	minute    timestamptz not null,
	source    text collate "C" not null,
	stored    bigint not null,
	duplicate bigint not null,
	refused   bigint not null,
	primary key (minute, source)
);

create table secret_uses (
	source   text collate "C" not null,
	secret   text collate "C" not null, -- its fingerprint
	requests bigint not null,
	last_at  timestamptz not null,
	primary key (source, secret)
);

-- One row: the gateway that runs the periodic jobs.
create table leader (
	gateway text not null,
	until   timestamptz not null
);
insert into leader values ('', '-infinity');
