from pdscheck.pds3.detect import has_attached_label


def test_fixed_length_records_show_a_label_that_lost_its_version():
    assert has_attached_label(b'NOTE = "one\r\n two"\r\nRECORD_TYPE = FIXED_LENGTH\r\n')
    assert has_attached_label(b"RECORD_TYPE = FIXED_LENGTH\r\n")


def test_prose_that_quotes_a_keyword_is_no_label():
    assert not has_attached_label(b"Write this:\r\nRECORD_TYPE = FIXED_LENGTH\r\n")
    assert not has_attached_label(b"GAIN = 4\r\nMODE = FAST\r\n")
