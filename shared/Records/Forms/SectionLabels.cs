using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>Finds the box that a label of one section names.</summary>
internal sealed partial class SectionLabels
{
    private const string Numerals = "一二三四五六七八九";
    private readonly Dictionary<string, FormBox> byKey = [];
    private readonly List<Text> names = [];
    private readonly FormSection section;

    public SectionLabels(RecordForm form, string id)
    {
        section = form.AllSections.First(it => it.Id == id);

        // Sections of one message share their labels, so that a box can move between them.
        var siblings = form.Sections.Where(it => it is FormBoxes && it.Id != id && it.Home.Equals(section.Home));
        List<FormBox> boxes = [.. section.Boxes, .. WholeBoxes.Of(section), .. siblings.SelectMany(it => it.Boxes)];
        names.AddRange(boxes.Select(box => box.Label));
        boxes.ForEach(box => Add(box, [box.Label.English, box.Label.Chinese]));
        boxes.ForEach(box => Add(box, box.OtherLabels));
    }

    public SheetLabel Find(GridCell cell)
    {
        if (cell.Kind != CellKind.Text)
        {
            return new(cell);
        }

        var (key, unit) = LabelText.Split(cell.Text);
        var plain = Find(cell, key) with { Unit = unit };
        return plain.Known || section is not FormTable { Series: not null } ? plain : FindInSeries(plain, key);
    }

    /// <summary>The label that an unknown one may be a misspelling of.</summary>
    public string? Nearest(GridCell cell) =>
        Spelling.Nearest(
            cell.Text.Split('(', '（', ':', '：', '*')[0].Trim(),
            names.SelectMany(name => new[] { name.English, name.Chinese })
        );

    /// <summary>Whether a text is so like a label that it should not be taken for a value. Short words are all alike.</summary>
    public bool IsMisspelt(GridCell cell) =>
        cell is { Kind: CellKind.Text, Text.Length: >= 4 } && Nearest(cell) is { Length: >= 4 };

    private static int NumberOf(string digit) =>
        char.IsAsciiDigit(digit[0]) ? digit[0] - '0' : Numerals.IndexOf(digit[0], StringComparison.Ordinal) + 1;

    private void Add(FormBox box, IEnumerable<string> labels)
    {
        foreach (var key in labels.Select(label => LabelText.Split(label).Key).Where(key => key.Length > 0))
        {
            byKey.TryAdd(key, box);
        }
    }

    private SheetLabel Find(GridCell cell, string key)
    {
        if (byKey.TryGetValue(key, out var box))
        {
            return new(cell, true, box);
        }

        var name = key.TrimEnd("0123456789".ToCharArray());
        if (key.Length - name.Length <= 4 && byKey.TryGetValue(name, out box) && section.IsNumbered(box))
        {
            return new(cell, true, box) { Number = int.Parse(key.AsSpan(name.Length), CultureInfo.InvariantCulture) };
        }

        var guide = (section as FormTable)?.Guide?.Label;
        var isGuide = guide is not null && (key == Typing.Key(guide.English) || key == Typing.Key(guide.Chinese));
        return new(cell, isGuide || Synonyms.Match("words.unread", key) || Synonyms.Match("words.signers", key));
    }

    /// <summary>A heading with a cycle or a stroke in it, such as 第1次上行程输出值, or one that is no more than those.</summary>
    private SheetLabel FindInSeries(SheetLabel unknown, string key)
    {
        var cycle = CycleWords().Match(key);
        var rest = key.Remove(cycle.Index, cycle.Length);
        var (stroke, word) = StrokeWords.In(rest);
        rest = rest.StartsWith(word, StringComparison.Ordinal) ? rest[word.Length..] : rest[..^word.Length];
        if (rest == key)
        {
            return unknown;
        }

        var named = rest.Length == 0 ? new(unknown.Cell, Known: true) { IsQualifier = true } : Find(unknown.Cell, rest);
        return named with
        {
            Unit = unknown.Unit,
            Stroke = stroke,
            Cycle = cycle.Success ? NumberOf(cycle.Groups["number"].Value) : null,
        };
    }

    [GeneratedRegex($"第?(?<number>[1-9{Numerals}])(次|个?循环|遍)|(cycle|循环)(?<number>[1-9])")]
    private static partial Regex CycleWords();

    private static class StrokeWords
    {
        private static readonly (Stroke Stroke, string Word)[] All =
        [
            .. new[] { Stroke.Up, Stroke.Down }
                .SelectMany(stroke =>
                    Synonyms.All($"heading.{stroke}").Select(word => (stroke, word: Typing.Key(word)))
                )
                .OrderByDescending(entry => entry.word.Length),
        ];

        /// <summary>The stroke that a heading begins or ends with.</summary>
        public static (Stroke Stroke, string Word) In(string key) =>
            All.FirstOrDefault(
                entry =>
                    key.StartsWith(entry.Word, StringComparison.Ordinal)
                    || key.EndsWith(entry.Word, StringComparison.Ordinal),
                (Stroke: Stroke.Unspecified, Word: "")
            );
    }
}
