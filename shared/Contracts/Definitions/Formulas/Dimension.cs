using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Definitions.Formulas;

/// <summary>What kind of quantity a formula gives: a product of powers of pressure and of other units.</summary>
internal sealed class Dimension
{
    private const string PressureKey = "pressure";

    private readonly SortedDictionary<string, int> powers;

    private Dimension(params IEnumerable<KeyValuePair<string, int>> powers) =>
        this.powers = new(powers.Where(power => power.Value != 0).ToDictionary(), StringComparer.Ordinal);

    public static Dimension Number { get; } = new();

    public static Dimension Pressure { get; } = Of(PressureKey);

    /// <summary>Yes or no, held as 1 or 0.</summary>
    public static Dimension Truth { get; } = Of("yes or no");

    /// <summary>That of a bare 0, which is the same in every unit, and of a dash.</summary>
    public static Dimension Any { get; } = new();

    /// <summary>That of a formula with a mistake. It suits every place, so that one mistake is reported once.</summary>
    public static Dimension Unknown { get; } = new();

    public bool IsOpen => this == Any || this == Unknown;

    /// <summary>The unit, if this is one unit other than pressure to the first power.</summary>
    public string? OwnUnit =>
        powers.Count == 1 && powers.First() is { Value: 1, Key: not PressureKey } only && this != Truth
            ? only.Key
            : null;

    public Text Name
    {
        get
        {
            if (this == Truth || powers.Count == 0 || Suits(Pressure))
            {
                var plain = powers.Count == 0 ? "number" : "pressure";
                return DefinitionTexts.Get("dimension." + (this == Truth ? "truth" : plain));
            }

            var product = string.Join('·', powers.Select(p => p.Value == 1 ? p.Key : $"{p.Key}^{p.Value}"));
            var chinese = product.Replace(PressureKey, Pressure.Name.Chinese, StringComparison.Ordinal);
            return DefinitionTexts.Get("dimension.other", new Text(product, chinese));
        }
    }

    public static Dimension Of(string unit) => new(KeyValuePair.Create(unit, 1));

    public bool Suits(Dimension other)
    {
        if (this == Unknown || other == Unknown)
        {
            return true;
        }

        return this == Truth || other == Truth
            ? this == other
            : IsOpen || other.IsOpen || powers.SequenceEqual(other.powers);
    }

    public Dimension Times(Dimension other, int power)
    {
        if (IsOpen || other.IsOpen)
        {
            return this == Unknown || other == Unknown ? Unknown : Any;
        }

        return new(
            powers
                .Keys.Union(other.powers.Keys)
                .Select(unit =>
                    KeyValuePair.Create(
                        unit,
                        powers.GetValueOrDefault(unit) + power * other.powers.GetValueOrDefault(unit)
                    )
                )
        );
    }

    /// <summary>The dimension of a square root; null if a power is odd.</summary>
    public Dimension? Root()
    {
        if (powers.Values.Any(power => power % 2 != 0))
        {
            return null;
        }

        return IsOpen ? this : new(powers.Select(power => KeyValuePair.Create(power.Key, power.Value / 2)));
    }
}
