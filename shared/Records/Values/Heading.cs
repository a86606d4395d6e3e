namespace Calibration.Records.Values;

/// <summary>A heading such as <c>Mass (kg)</c> or <c>质量/kg</c>: its name's key, and its unit as typed.</summary>
internal readonly record struct Heading(string Key, string Unit)
{
    public static Heading Of(string text)
    {
        if (text.Length > Typing.Longest)
        {
            return new("", "");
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
            if (unit.Length > 0 && Units.Find(unit) is not null)
            {
                return new(Typing.Key(folded[..i]), unit.Trim());
            }
        }

        return new(Typing.Key(folded), "");
    }
}
