- id: pdscheck
  name: pdscheck
  description: Check the PDS3 and PDS4 products whose labels or data changed.
  entry: pdscheck check
  language: python
  files: '(?i)\.(lbl|lblx|xml|tab|dat|img|qub|fits?)$'
  require_serial: true
- id: pdscheck-delivery
  name: pdscheck (whole delivery)
  description: Check whole volumes or bundles, named in args, reusing what has not changed.
  entry: pdscheck check --cache
  args: [.]
  language: python
  pass_filenames: false
  always_run: true
