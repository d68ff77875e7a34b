"""The glossary: its entries are sound, every term that a reading defines has one, and its links lead somewhere."""

import re
from collections import Counter

import pytest

from quatviz import topics
from quatviz.formats.latex.macros import NO_MACROS
from quatviz.lessons import glossary
from quatviz.lessons.glossary_links import course_lesson, picture_of, teaching_index, teaching_step
from quatviz.lessons.lesson_file import BUILT_IN, loads
from quatviz.model.state import State
from quatviz.render.formula_problems import problems_in_text


def terms_in(text):
    return [(text[mention.start : mention.end], mention.entry.term) for mention in glossary.mentions(text)]


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_bold_term_of_a_reading_has_an_entry(name):
    missing = [
        f"step {number}: {phrase}"
        for number, step in enumerate(course_lesson(name).steps, 1)
        for phrase in glossary.bold_phrases(step.reading)
        if glossary.entry_named(phrase) is None
    ]
    assert not missing, "Add each to resources/glossary.toml, as an entry or a synonym. For emphasis, use *italic*."


def test_no_name_belongs_to_two_entries():
    assert [term for term, count in Counter(entry.term for entry in glossary.entries()).items() if count > 1] == []
    assert [name for entry in glossary.entries() for name in entry.names if glossary.entry_named(name) != entry] == []


def test_a_definition_is_one_to_three_whole_sentences():
    for entry in glossary.entries():
        assert entry.definition[0].isupper(), entry.term
        assert entry.definition.endswith("."), entry.term
        assert len(re.findall(r"\.(?: |$)", entry.definition)) <= 3, entry.term


@pytest.mark.usefixtures("qapp")
def test_every_formula_and_symbol_can_be_typeset():
    problems = [
        f"{entry.term}: {problem}"
        for entry in glossary.entries()
        for text in (entry.definition, *(f"${symbol}$" for symbol in entry.symbols))
        for problem in problems_in_text(text, State(), NO_MACROS)
    ]
    assert problems == []


def test_every_entry_leads_to_a_step_or_a_topic_and_has_a_picture():
    for entry in glossary.entries():
        assert teaching_step(entry) or entry.topic, entry.term
        assert entry.topic in ("", *topics.WORKSPACE_OF), entry.term
        assert picture_of(entry).topic != "board", entry.term


def test_the_longest_name_counts_in_any_case_and_in_the_plural():
    assert terms_in("Unit quaternions avoid gimbal\nlock, unlike Tait-Bryan angles. See Euler's formula.") == [
        ("Unit quaternions", "unit quaternion"),
        ("gimbal\nlock", "gimbal lock"),
        ("Tait-Bryan angles", "Tait–Bryan angles"),
        ("Euler's formula", "Euler’s formula"),
    ]


def test_a_name_within_a_word_is_no_mention_and_an_abbreviation_needs_its_capitals():
    assert terms_in("Ned scrolls past an enormous DCM.") == [("DCM", "direction cosine matrix")]


@pytest.mark.parametrize(("term", "index"), [("slerp", 2), ("lerp", 1), ("gimbal", 0)])
def test_the_teaching_step_has_the_term_in_bold_or_else_mentions_it(term, index):
    lesson = loads(
        """format = 1
        [[step]]
        caption = "A camera swings."
        [[step]]
        caption = "Slerp is steadier than lerp."
        [[step]]
        reading = "This is **spherical linear interpolation**."
        """
    )
    assert teaching_index(glossary.entry_named(term), lesson) == index


def test_a_word_in_another_sense_is_no_link():
    found = glossary.mentions("The inverse cosine finds it, and the inverse undoes it.")
    assert [(mention.start, mention.entry.term) for mention in found] == [(37, "inverse")]
    assert not glossary.mentions("A line traces the way.")
