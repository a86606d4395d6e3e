using Calibration.Contracts.Client;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;

namespace Calibration.Portal.Batches;

/// <summary>Why one of many was refused, with its fields in words. A file's cell keeps its address.</summary>
internal static class BatchCauses
{
    private const int Most = 5;

    public static string Of(OpeningRefusal refusal, Language language) =>
        Of(refusal.Fields.Select(FaultOf), new(refusal.Message, refusal.MessageZh), language);

    public static string Of(SigningRefusal refusal, Language language) =>
        Of(refusal.Fields.Select(FaultOf), new(refusal.Message, refusal.MessageZh), language);

    public static string Of(ApiError error, Language language) => Of(error.Fields, error.Message, language);

    private static FieldError FaultOf(Finding field) => new(field.Id, new(field.Message, field.MessageZh));

    private static string Of(IEnumerable<FieldError> faults, Text whole, Language language)
    {
        var lines = faults
            .Select(fault => $"{NameOf(fault.Field, language)} {fault.Cause.In(language)}".Trim())
            .Distinct()
            .ToList();
        return lines.Count == 0
            ? whole.In(language)
            : string.Join('\n', lines.Take(Most)) + (lines.Count > Most ? "\n…" : "");
    }

    private static string NameOf(string field, Language language)
    {
        var steps = PathParser.Subject(Record.Descriptor, field).Steps;
        if (steps.IsEmpty)
        {
            // A request's own field means nothing to the person.
            return field.Length == 0 || char.IsAsciiLetterLower(field[0]) ? "" : field + ":";
        }

        var named = steps.Where(step => step.Field.RealContainingOneof is null);
        return string.Join(" · ", named.Select(step => Glossary.Field(step.Field).In(language))) + ":";
    }
}
