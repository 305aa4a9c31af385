"""Saxon is the oracle for each form: the compiled ones, and those left to elementpath."""

import pytest
from lxml import etree

from pdscheck.pds4.xpath import DynamicError, Frame, Unsupported, Variables, as_text

saxonche = pytest.importorskip("saxonche")

DOCUMENT = (
    '<r xmlns:p="urn:p"><a u="m" p:v="1">1</a><a>2.50</a><b> x  y </b><e/><t>true</t>'
    "<g><p:c>u:n::1</p:c><g><a>3</a></g><a>1_0</a>tail</g></r>"
)
COMPILED = """
    a | b ;; //a ;; //g/a ;; //g//a ;; //a[1] ;; (//a)[3] ;; //a[@u] ;; //*[@u] ;; //*[@p:v]/@*
    //p:* ;; //*:c ;; //g/(a|p:c) ;; //(a|b)[. = '3'] ;; count(//parent::node()) ;; g/node()
    //a/.. ;; name(g/g/a/ancestor::*[1]) ;; count(g/g/ancestor-or-self::node()) ;; //text()
    b/preceding-sibling::*[1] ;; b/following-sibling::*[2] ;; name(g/*[1]) ;; name(a/@p:v)
    local-name(g/p:c) ;; local-name(/*) ;; name(..) ;; name(a) ;; name(z) ;; string(g) ;; string(a)
    a = 2.5 ;; a = '2.5' ;; a != '1' ;; z != '1' ;; b = 1 ;; g/a = 10 ;; e = 0 ;; a = ('0', '1')
    a > '10' ;; a[2] > 10 ;; t = true() ;; b = true() ;; a = g/g/a ;; count(a) = '2' ;; 1 = 1.0
    a[1] eq '1' ;; a[1] eq 1 ;; a eq '1' ;; z eq '1' ;; not(z ne '1') ;; a[2] lt g/g/a
    a[1] + a[2] ;; z + 1 ;; a + 1 ;; -a[2] ;; 1.50 * 2 ;; a[1] * 1e6 ;; a[1] * 1e-7 ;; b + 1
    number(b) ;; number(z) ;; number(a[2]) ;; boolean(number(b)) ;; boolean(0) ;; boolean(e)
    boolean(string(e)) ;; boolean(data(a)) ;; boolean(data(e)) ;; exists(z) ;; empty(z)
    if (z) then 1 else 'a' ;; if (a) then b else () ;; a and z ;; z or b ;; (a, 'x', 2)
    every $x in a satisfies $x > 1 ;; some $x in a, $y in //a satisfies $x + 2 = $y
    every $x in z satisfies false() ;; string-length(b) ;; string-length() ;; contains(a, '1')
    contains(z, '') ;; starts-with(g/p:c, 'u:') ;; ends-with(b, 'y') ;; normalize-space(b)
    translate(g/p:c, ':uu', '-x') ;; translate(g/p:c, ':', '') ;; upper-case(t) ;; lower-case('É')
    substring('abcde', 1.5, 2.6) ;; substring('abcde', 0, 3) ;; substring(t, 2) ;; substring(t, z)
    substring(t, number(b)) ;; tokenize(g/p:c, ':') ;; tokenize(e, ':') ;; tokenize(b, '(\\s)+')
    tokenize(b, 'q*') ;; matches(t, '^t.u') ;; matches(b, '\\p{Lu}') ;; distinct-values((a, '1', 1))
    string-join((subsequence(tokenize(g/p:c, ':'), 1, 2), ''), ':') ;; a[. > 1] ;; (1, 2)[. > 1]
    $mine[2] ;; count($mine) + $half
"""
INTERPRETED = """
    sum(a) ;; a[last()] ;; a[position() > 1] ;; 7 mod 2 ;; concat(b, '!') ;; a/string(.)
    for $x in $mine return $x * 2 + $half ;; xs:integer(a[1]) ;; xs:integer(b) ;; a except a[1]
    xs:date('2020-01-02') gt xs:date('2020-01-01') ;; (a/@u)[last()] ;; g/text()[last()]
    matches(t, 'TRUE', 'i') ;; g/g/preceding::a ;; b castable as xs:double ;; $day lt $day
"""
VARIABLES = {"mine": "/r/a", "half": "0.5", "day": "xs:date('2020-01-02')"}
NAMESPACES = (("p", "urn:p"), ("xs", "http://www.w3.org/2001/XMLSchema"))


def cases(table):
    return [each.strip() for line in table.strip().splitlines() for each in line.split(";;")]


@pytest.fixture(scope="module")
def saxon():
    processor = saxonche.PySaxonProcessor(license=False)
    xpath = processor.new_xpath_processor()
    for prefix, uri in NAMESPACES:
        xpath.declare_namespace(prefix, uri)
    xpath.set_context(xdm_item=processor.parse_xml(xml_text=DOCUMENT))
    lets = ", ".join(f"${name} := {value}" for name, value in VARIABLES.items())

    def evaluate(source):
        joined = f"let {lets} return /r/string-join(({source}) ! ('<' || string() || '>'), '')"
        try:
            return xpath.evaluate_single(joined).string_value
        except saxonche.PySaxonApiError:
            return "error"

    return evaluate


@pytest.mark.parametrize("source", cases(COMPILED) + cases(INTERPRETED))
def test_the_value_is_saxons(saxon, source):
    root = etree.fromstring(DOCUMENT)
    try:
        compiled = Variables(NAMESPACES, VARIABLES).compile(source)
        assert compiled.foreign == (source in cases(INTERPRETED))
        ours = "".join(f"<{as_text(each)}>" for each in compiled.items()(root, Frame(root)))
    except (DynamicError, Unsupported):
        ours = "error"
    assert ours == saxon(source)
