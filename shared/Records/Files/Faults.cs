using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Texts;

namespace Calibration.Records.Files;

/// <summary>Gathers the faults of one file, so that all are reported at once.</summary>
internal sealed class Faults
{
    private readonly List<RecordFault> found = [];

    public static TextCatalog Texts { get; } = new(typeof(Faults).Assembly);

    public int Count => found.Count;

    /// <summary>The refusal of a file that cannot be read any further.</summary>
    public static RecordException Refusal(string field, string key, params object?[] arguments) =>
        new([new RecordFault(field, Texts.Get(key, arguments), false)]);

    /// <summary>What a user wrote, cut short and on one line, for a message.</summary>
    public static string Quote(string text) =>
        string.Concat(
            text.EnumerateRunes().Take(60).Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString())
        ) + (text.Length > 60 ? "…" : "");

    public void Add(string field, string key, params object?[] arguments) => Add(field, Texts.Get(key, arguments));

    public void Add(string field, Text cause)
    {
        if (found.Count == Limits.Faults)
        {
            found.Add(new("", Texts.Get("file.faults", Limits.Faults), false));
            ThrowIfAny();
        }

        found.Add(new(field, cause, false));
    }

    public void ThrowIfAny()
    {
        if (found.Count > 0)
        {
            throw new RecordException(found);
        }
    }
}
