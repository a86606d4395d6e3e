using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Client;

/// <summary>Names in the register's answers.</summary>
internal static class RegisterNames
{
    /// <summary>The name of an item that would fail. An entry of release 1.0.0 has none, and is of a built-in procedure.</summary>
    public static Text NameOf(this RecallEntry entry, Item item) =>
        entry.Recomputed.ItemNames.TryGetValue(item.Id, out var english)
            ? new(english, entry.Recomputed.ItemNamesZh[item.Id])
            : Glossary.Item(item.Id, entry.Document.Procedure);
}
