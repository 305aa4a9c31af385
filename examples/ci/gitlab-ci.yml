# Save as .gitlab-ci.yml, and set the variable PDSCHECK_GIT_URL to pdscheck's repository.
check-archive:
  image: python:3.12
  variables:
    PDSCHECK_CACHE: $CI_PROJECT_DIR/.pdscheck-cache
  cache:
    key: pdscheck-schemas
    paths: [.pdscheck-cache]
    when: always
  script:
    - pip install "git+$PDSCHECK_GIT_URL"
    - pdscheck check delivery --format junit=pdscheck.xml --format html=pdscheck.html
  artifacts:
    when: always
    paths: [pdscheck.html]
    reports:
      junit: pdscheck.xml
