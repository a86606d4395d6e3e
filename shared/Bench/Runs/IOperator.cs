using Calibration.Metrology.Texts;

namespace Calibration.Bench.Runs;

/// <summary>Something that only the person at the bench can read or do.</summary>
/// <param name="Id">The key of its text.</param>
/// <param name="Text">Its wording.</param>
/// <param name="Expected">What the bench expects or proposes, if anything. It is never taken for the answer.</param>
public sealed record Question(string Id, Text Text, decimal? Expected = null);

/// <summary>The person at the bench.</summary>
public interface IOperator
{
    /// <summary>Shows a line. Any thread may call this.</summary>
    void Show(string id, Text text);

    /// <summary>Waits for a line, calling <paramref name="meanwhile"/> a few times a second; null if the input has ended.</summary>
    string? Ask(Question question, Action meanwhile);
}

/// <summary>Speaks to an operator in the bench's texts.</summary>
public static class Operators
{
    /// <summary>Shows the text under a key.</summary>
    public static void Tell(this IOperator person, string id, params object?[] arguments) =>
        person.Show(id, BenchTexts.Get(id, arguments));
}
