using Calibration.Contracts.Definitions;
using Calibration.Metrology.Texts;

namespace Calibration.Metrology.Tests.Definitions;

/// <summary>What a metrologist is told of an ordinary mistake.</summary>
public class MistakeTests
{
    [Theory]
    [InlineData("  mpe: class", "\tmpe: class", "tab", "spaces")]
    [InlineData("    zh: 外观", "\tzh: 外观", "tab", "spaces")]
    [InlineData("  mpe: class", "\u3000mpe: class", "wide_space", "spaces")]
    [InlineData("  mpe: class", "  mpe：class", "colon", "\"mpe: \"")]
    [InlineData("  least: least", "  least:least", "colon", "\"least: \"")]
    [InlineData("max(abs(down - up))", "max（abs(down － up)）", "wide_sign", "( - )")]
    [InlineData("class * span", "class × span", "wide_sign", "*")]
    [InlineData("[first, subsequent]", "[first，subsequent]", "bracket_sign", "in English")]
    [InlineData("Resolution, zh: 分辨力, half", "Resolution，zh：分辨力，half", "bracket_sign", "in English")]
    [InlineData("{ id: zero15,", "{ id:zero15,", "bracket_sign", "space")]
    [InlineData("clause: \"5.1\"", "clause: “5.1”", "wide_sign", "\"")]
    [InlineData("0.5      | 5  ", "0.5      ｜ 5  ", "wide_sign", "|")]
    [InlineData("85 %", "85％", "wide_sign", "%")]
    [InlineData("class * span", "class * spna", "unknown_name", "\"span\"")]
    [InlineData("mpe / 3", "MPE / 3", "unknown_name", "\"mpe\"")]
    [InlineData("class * span", "class * 量程", "unknown_name", "under formulas")]
    [InlineData("max(abs(down - up))", "average(abs(down - up))", "unknown_function", "mean")]
    [InlineData("  least: least", "  leats: least", "unknown_key", "\"least\"")]
    [InlineData("formulas:", "formulae:", "unknown_key", "\"formulas\"")]
    [InlineData("soakHours", "soakHour", "unknown_key", "\"soakHours\"")]
    [InlineData("purpose: verification", "purpose: verificaton", "choice", "\"verification\"")]
    [InlineData("[first, subsequent]", "[first, subsequant]", "choice", "\"subsequent\"")]
    [InlineData("limit: mpe / 2", "limit: 0.5", "unit", "0.5 kPa")]
    [InlineData("limit: mpe / 2", "limit: 0.1 %", "unit", "* span")]
    [InlineData("limit: mpe / 2", "limit: 0.5 Kpa", "unknown_unit", "\"kPa\"")]
    [InlineData("limit: mpe / 2", "limit: mpe + 1", "unit", "0.5 kPa")]
    [InlineData("limit: mpe / 2", "limit: mpe * span", "unit", "units")]
    [InlineData("limit: mpe / 2", "limit: ±mpe", "syntax", "±")]
    [InlineData("limit: mpe / 2", "limit: 0,5 kPa", "syntax", "decimal")]
    [InlineData("limit: mpe / 2", "limit: 0.5 mpe", "syntax", "0.5 * mpe")]
    [InlineData("limit: mpe / 2", "limit: 1 kPa/2", "syntax", "1 kPa / 2")]
    [InlineData("limit: mpe / 2", "limit: mpe /", "syntax", "formula")]
    [InlineData("limit: mpe / 2", "limit: (mpe / 2", "syntax", "Close")]
    [InlineData("limit: mpe / 2", "limit: if(class < 0.1, mpe)", "arguments", "otherwise")]
    [InlineData("limit: mpe / 2", "limit: if(class, mpe, mpe)", "unit", "comparison")]
    [InlineData("limit: mpe / 2", "limit: sqrt(mpe)", "unit", "squares")]
    [InlineData("limit: mpe / 2", "limit:", "empty", "Give")]
    [InlineData("value: indication - pressure", "value: |indication - pressure|", "layout", "abs(x)")]
    [InlineData("en: Appearance", "en: Appearance: case and display", "layout", "quotes")]
    [InlineData("soak: 2 h", "soak: 2", "unit", "5 h")]
    [InlineData("humidity: 85 %", "humidity: 85", "room", "85 %")]
    [InlineData("| 2 °C", "| 2", "unit", "unit")]
    [InlineData("| 2 °C", "", "table", "every cell")]
    [InlineData("0.1, 0.2 |", "0,1      |", "number", "point")]
    [InlineData("0.5      | 5  ", "0.20     | 5  ", "repeated", "Remove")]
    [InlineData("unit: pressure }", "unit: Mpa }", "unknown_unit", "\"MPa\"")]
    [InlineData("mpe / 3", "mpe / (3 - 3)", "division_by_zero", "divisor")]
    [InlineData("class * span / 100", "class * span / 100 + mpe", "circle", "without")]
    [InlineData("halfWidth: resolution / 2", "halfWidth: expandedU / 2", "circle", "without")]
    [InlineData("halfWidth: resolution / 2", "halfWidth: down - up", "grain", "mean()")]
    [InlineData("include: [upper]", "include: [pressure]", "grain", "upper")]
    [InlineData("maxMpe: mpe / 3", "maxMpe: hysteresis", "grain", "class")]
    [InlineData("months: 12", "months: 0.5", "count", "1 to 120")]
    [InlineData("  change:", "  span: upper\n  change:", "built_in", "another")]
    [InlineData("id: LAB-DG-01", "id: JJG 882-2019", "taken_id", "own")]
    [InlineData("format: 1", "format: 2", "format", "later release")]
    [InlineData("preloads: 2", "preloads: &twice 2", "alias", "Write the value out")]
    [InlineData("en: Appearance", "en: \"a\\0b\"", "unprintable", "UTF-8")]
    [InlineData("| 0.332", "| 0.333", "example", "by hand")]
    [InlineData("verdict: PASS", "verdict: FAIL", "example", "by hand")]
    public void A_mistake_is_told_once_with_its_line_and_a_suggestion(
        string right,
        string wrong,
        string code,
        string suggested
    )
    {
        var (definition, mistakes) = DefinitionFile.Check(Drafts.Tutorial.Edit(right, wrong));

        Assert.Null(definition);
        Assert.True(mistakes.Count == 1, string.Join('\n', mistakes));
        Assert.Equal((Drafts.Tutorial.LineOf(right), code), (mistakes[0].Line, mistakes[0].Code));
        Assert.Contains(suggested, mistakes[0].Suggestion.English, StringComparison.Ordinal);
        Assert.Matches(@"^第 \d+ 行：.*\p{IsCJKUnifiedIdeographs}", mistakes[0].In(Language.Chinese));
    }

    [Fact]
    public void Mistakes_of_every_sort_are_told_at_once()
    {
        var text = Drafts
            .Tutorial.Edit("edition: ", "edition：")
            .Edit("  mpe: class * span", "\tmpe: class * sapn")
            .Edit("    clause: \"5.1\"\n", "")
            .Edit("limit: mpe / 2", "limit: 0.5")
            .Edit("mpe / 3", "（mpe / 3");

        Assert.Equal(
            ["colon", "tab", "unknown_name", "missing_key", "unit", "wide_sign", "syntax"],
            DefinitionFile.Read(text).Mistakes.Select(mistake => mistake.Code)
        );
    }

    [Fact]
    public void Chinese_punctuation_is_at_home_in_a_text() =>
        Assert.Equal(
            "示值，升压、降压：平均",
            Drafts.Sound(Drafts.Tutorial.Edit("平均示值", "示值，升压、降压：平均")).Columns[0].Name.Chinese
        );

    [Fact]
    public void A_verification_that_an_empty_record_would_pass_is_refused()
    {
        var text = Drafts.Tutorial.Replace(
            "    limit: mpe\n  ",
            "    limit: mpe\n    required: [first]\n  ",
            StringComparison.Ordinal
        );

        Assert.Equal("nothing_required", Codes(DefinitionFile.Read(text).Mistakes));
    }

    [Fact]
    public void A_circle_of_formulas_is_shown_whole() =>
        Assert.Contains(
            "a → b → c → a",
            Assert.Single(Formulas("a: b + span", "b: 2 * c", "c: a / 2")).Cause.English,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_file_from_Windows_reads_alike_and_has_a_hash_of_its_own()
    {
        var reading = DefinitionFile.Check("\uFEFF" + Drafts.Tutorial.ReplaceLineEndings("\r\n"));

        Assert.Empty(reading.Mistakes);
        Assert.NotEqual(DefinitionFile.Sha256(Drafts.Tutorial), reading.Definition!.Sha256);
        Assert.Equal("30fe3f304c987528f0b76fd0ff6c01bc9263a4afc27f816808e4dc7973ca4c34", DefinitionFile.Sha256("压力"));
    }

    [Fact]
    public void A_definition_without_an_example_can_be_tried_but_not_approved()
    {
        var text = Drafts.Tutorial[..Drafts.Tutorial.IndexOf("examples:", StringComparison.Ordinal)];

        Assert.Empty(DefinitionFile.Read(text).Mistakes);
        Assert.Equal("no_example", Assert.Single(DefinitionFile.Check(text).Mistakes).Code);
    }

    [Fact]
    public void A_file_past_a_limit_is_refused_by_that_limit()
    {
        var chain = Enumerable
            .Range(1, 2000)
            .Select(step => $"a{step}: a{step - 1} + span")
            .Prepend("a0: span")
            .ToList();
        var bomb = Enumerable.Range(1, 30).Select(step => $"a{step}: &a{step} [*a{step - 1}, *a{step - 1}]");

        Assert.Equal(
            "too_large",
            Codes(DefinitionFile.Read(Drafts.Tutorial + "#" + new string('压', 22_000)).Mistakes)
        );
        Assert.Equal("too_deep shape", Codes(Formulas("a: " + new string('[', 5000) + new string(']', 5000))));
        Assert.Equal("formula_size", Codes(Formulas($"a: {new string('(', 21)}1{new string(')', 21)}")));
        Assert.Equal("formula_size", Codes(Formulas("a: 1" + string.Concat(Enumerable.Repeat(" + 1", 130)))));
        Assert.Equal("formula_depth", Codes(Formulas([.. chain])));
        Assert.Equal("formula_depth", Codes(Formulas([.. chain.AsEnumerable().Reverse()])));
        Assert.Equal("alias", Codes(Formulas([.. bomb])));
    }

    private static string Codes(IEnumerable<DefinitionMistake> mistakes) =>
        string.Join(' ', mistakes.Select(mistake => mistake.Code).Distinct());

    private static IReadOnlyList<DefinitionMistake> Formulas(params string[] lines) =>
        DefinitionFile
            .Read(Drafts.Tutorial.Edit("formulas:\n", $"formulas:\n  {string.Join("\n  ", lines)}\n"))
            .Mistakes;
}
