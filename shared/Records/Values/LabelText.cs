namespace Calibration.Records.Values;

/// <summary>A label such as <c>Mass (kg)</c> or <c>质量/kg</c>.</summary>
internal static class LabelText
{
    /// <summary>The key of its name, and its unit as typed.</summary>
    public static (string Key, string Unit) Split(string text)
    {
        if (text.Length > Typing.Longest)
        {
            return ("", "");
        }

        var folded = Typing.Fold(text).TrimEnd(':', '*', ' ');
        for (var i = 1; i < folded.Length; i++)
        {
            var unit = folded[i] switch
            {
                '(' or '[' when folded[^1] is ')' or ']' => folded[(i + 1)..^1],
                '/' => folded[(i + 1)..].Trim('(', ')'),
                _ => "",
            };
            if (unit.Length > 0 && CellUnits.Find(unit) is not null)
            {
                return (Typing.Key(folded[..i]), unit.Trim());
            }
        }

        return (Typing.Key(folded), "");
    }

    /// <summary>Whether a text ends in brackets, as a label with a unit does.</summary>
    public static bool HasUnit(string text) => Typing.Fold(text).TrimEnd('*', ' ').EndsWith(')');
}
