using Calibration.Metrology.Texts;

namespace Calibration.Metrology.Judging;

/// <summary>
/// A problem or a warning. Its key names its text, and begins with its stable id: <c>points.few</c> is the problem
/// <c>points</c>.
/// </summary>
internal sealed record Remark(string Key, string Clause, params object[] Arguments)
{
    private static readonly TextCatalog Catalog = new(typeof(Remark).Assembly);

    public string Id => Key.Split('.')[0];

    /// <summary>The item whose further readings would mend this problem; null if none would.</summary>
    public string? Awaits { get; init; }

    /// <summary>True for a warning that limits what the document says, and is therefore printed on it.</summary>
    public bool Printed { get; init; }

    /// <summary>Its text, where no catalogue has its key.</summary>
    public Text? Wording { get; init; }

    /// <summary>The text. An argument that is a <see cref="Requirement"/> stands for its item's name.</summary>
    /// <param name="procedures">The procedures' own texts. Those that they share are in this library.</param>
    /// <param name="itemName">The name of an item, by its id.</param>
    public Text Word(TextCatalog procedures, Func<string, Text> itemName)
    {
        var key = "remark." + Key;
        var catalog = Catalog.Find(key) is null ? procedures : Catalog;
        return Wording ?? catalog.Get(key, [.. Arguments.Select(Printable)]);

        object Printable(object argument) =>
            argument switch
            {
                Requirement item => item.Name ?? itemName(item.Id),
                Remark cause => cause.Word(procedures, itemName),
                Direction stroke => Catalog.Get("stroke." + stroke),
                decimal number => Rounding.Trimmed(IsQuotient(number) ? Rounding.ToSignificant(number, 7) : number),
                double computed => Rounding.Trimmed(Rounding.ToSignificant(Rounding.ToDecimal(computed), 5)),
                _ => argument,
            };
    }

    /// <summary>A change of unit leaves more digits than anyone could have typed.</summary>
    private static bool IsQuotient(decimal number) => Rounding.DecimalsOf(number) + Rounding.Exponent(number) > 17;
}
