namespace Calibration.Metrology.Texts;

/// <summary>One text in both languages.</summary>
/// <param name="English">The English wording.</param>
/// <param name="Chinese">The Chinese wording.</param>
public sealed record Text(string English, string Chinese)
{
    /// <summary>The wording in one language.</summary>
    public string In(Language language) => language == Language.Chinese ? Chinese : English;

    /// <summary>The English wording.</summary>
    public override string ToString() => English;
}
