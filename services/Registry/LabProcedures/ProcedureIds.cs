using System.Globalization;

namespace Calibration.Registry.LabProcedures;

/// <summary>Ids that a reader of a certificate would take for each other.</summary>
internal static class ProcedureIds
{
    /// <summary>Whether two ids differ at most in case, width, spaces, dashes and invisible characters.</summary>
    public static bool LooksLike(this string id, string other) => Essence(id) == Essence(other);

    private static string Essence(string id) => string.Concat(Search.Text(id).Where(IsTelling));

    private static bool IsTelling(char letter) =>
        char.GetUnicodeCategory(letter)
            is not (
                UnicodeCategory.SpaceSeparator
                or UnicodeCategory.DashPunctuation
                or UnicodeCategory.ConnectorPunctuation
                or UnicodeCategory.Control
                or UnicodeCategory.Format
            );
}
