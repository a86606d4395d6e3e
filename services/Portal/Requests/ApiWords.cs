using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Portal.Register;
using Calibration.Portal.Shell;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.Requests;

/// <summary>The API speaks to programmers, of paths, ids and choices in capitals. This says the same to a page's reader.</summary>
public static partial class ApiWords
{
    private static readonly ILookup<string, FieldDescriptor> Fields = ApiCatalog
        .Files.SelectMany(file => file.MessageTypes)
        .SelectMany(FieldsOf)
        .ToLookup(field => field.JsonName);

    /// <summary>The refusal in words. Its fields keep their paths, by which a form finds its boxes.</summary>
    public static ApiError InWords(this ApiError error) =>
        error with
        {
            Message = error.Message.InWords(),
            Fields = [.. error.Fields.Select(fault => fault with { Cause = fault.Cause.InWords() })],
        };

    /// <summary>A refusal's message in words. What it quotes is the user's own, and stays.</summary>
    public static Text InWords(this Text message) =>
        new(InWords(message.English, Language.English), InWords(message.Chinese, Language.Chinese));

    /// <summary>
    /// Such as "Contacts row 2 · E-mail" for <c>details.contacts[1].email</c>. Steps that have no label are left out.
    /// Null if it is not a path of the API, as a misspelt field in a file is not.
    /// </summary>
    public static string? OfPath(string path, Language language)
    {
        List<string> names = [];
        MessageDescriptor? owner = null;
        foreach (Match step in Step().Matches(path))
        {
            var name = step.Groups["name"].Value;
            var field = FieldOf(owner, name);
            var label = field is null ? Labels.Find(name) : Labels.Find(field);
            if (label is null && !Fields.Contains(name))
            {
                return null;
            }

            var row = int.TryParse(step.Groups["index"].Value, CultureInfo.InvariantCulture, out var index)
                ? PortalComponent.Texts.Get("entry.row", index + 1).In(language)
                : "";
            names.Add($"{label?.In(language)} {row}".Trim());
            owner = field?.FieldType == FieldType.Message ? field.MessageType : null;
        }

        return Wording.Joined(names);
    }

    /// <summary>True if the API has a field of this name whose values are choices.</summary>
    public static bool IsChoice(string name) => Fields[name].Any(field => field.FieldType == FieldType.Enum);

    /// <summary>The name of a choice, spelt <c>IN_SERVICE</c> or <c>InService</c>, of a field with this name.</summary>
    public static Text? OfChoice(string name, string value) => OfChoice(Fields[name], value);

    /// <summary>A finding's message, with a label for the path that it begins with, and 2.4×10⁻⁵ for 2.4E-05.</summary>
    public static string OfFinding(string message, Language language)
    {
        var colon = language == Language.Chinese ? "：" : ": ";
        return Exponent().Replace(LeadingPath().Replace(message, Label), Power);

        string Label(Match found) =>
            OfPath(found.Groups["path"].Value, language) switch
            {
                null => found.Value,
                "" => "",
                var words => words + colon,
            };

        static string Power(Match found) => Wording.Number(double.Parse(found.Value, CultureInfo.InvariantCulture), 15);
    }

    private static Text? OfChoice(IEnumerable<FieldDescriptor> fields, string value) =>
        fields
            .Where(field => field.FieldType == FieldType.Enum)
            .SelectMany(field => field.EnumType.Values)
            .Where(choice => Bare(choice.Name) == Bare(value))
            .Select(Labels.Find)
            .FirstOrDefault(label => label is not null);

    private static string Bare(string choice) => choice.Replace("_", "", StringComparison.Ordinal).ToUpperInvariant();

    // A path may begin in a request or in its record, and a refusal does not say which.
    private static FieldDescriptor? FieldOf(MessageDescriptor? owner, string name) =>
        Fields[name].FirstOrDefault(field => field.ContainingType == (owner ?? Record.Descriptor));

    private static IEnumerable<FieldDescriptor> FieldsOf(MessageDescriptor message) =>
        message.Fields.InDeclarationOrder().Concat(message.NestedTypes.SelectMany(FieldsOf));

    private static string InWords(string message, Language language) =>
        Term().Replace(OfFinding(message, language), found => OfTerm(found, language) ?? found.Value);

    private static string? OfTerm(Match term, Language language)
    {
        if (term.Groups["id"].Success)
        {
            return language == Language.Chinese ? PortalComponent.Texts.Get("entry.this_one").Chinese : null;
        }

        if (term.Groups["choice"].Success)
        {
            // IN_SERVICE is also a kind of verification, but the refusals that list it are of statuses.
            return OfChoice(Fields["status"].Concat(Fields.SelectMany(named => named)), term.Value)?.In(language);
        }

        // In English a name such as "city" is a word already.
        var isName = term.Groups["name"].Success && (language == Language.Chinese || term.Value.Any(char.IsUpper));
        return isName && Fields.Contains(term.Value) ? Labels.Find(term.Value)?.In(language) : null;
    }

    [GeneratedRegex(
        @"^(?<path>[a-z][A-Za-z0-9]*(\[[^\]\n]*\])?(\.[a-z][A-Za-z0-9]*(\[[^\]\n]*\])?)*): ",
        RegexOptions.Multiline
    )]
    private static partial Regex LeadingPath();

    [GeneratedRegex(@"(?<name>[A-Za-z][A-Za-z0-9]*)(\[(?<index>[^\]]*)\])?")]
    private static partial Regex Step();

    [GeneratedRegex(
        """
            (?<id> “? [a-z]+_[0-9a-f]{32} ”? ) | “[^”]*” | "[^"]*"
            | (?<![A-Za-z0-9_./@-]) (?: (?<name> [a-z][A-Za-z0-9]{2,} ) | (?<choice> [A-Z]{2}[A-Z_]{2,} ) )
              (?! [A-Za-z0-9_/@:-] | \.[A-Za-z] )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Term();

    [GeneratedRegex(@"(?<![A-Za-z0-9.“""])(?<![A-Za-z0-9]-)[0-9](\.[0-9]+)?E[-+][0-9]{2,3}(?![A-Za-z0-9-])")]
    private static partial Regex Exponent();
}
