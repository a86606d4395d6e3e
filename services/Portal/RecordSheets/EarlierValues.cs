using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Google.Protobuf;

namespace Calibration.Portal.RecordSheets;

/// <summary>What an instrument's last record says of the instrument itself. Nothing that was measured is among it.</summary>
internal static class EarlierValues
{
    /// <summary>Adds the constants, the gravity at the place of use and the weights' marks to what a plan suggests.</summary>
    public static void Suggest(Record earlier, RecordForm form, Record skeleton)
    {
        var body = FieldPath.Root.Then(form.Procedure.Body);
        var nameplate = form.Procedure.NameplateFields.Select(field => $"{body}.{field}").ToHashSet();
        var constants = form.Boxes.Where(box => nameplate.Contains(box.Path.ToString()) || IsUseGravity(box));
        foreach (var path in constants.Select(box => box.Path).Where(path => path.Get(skeleton) is null))
        {
            path.Set(skeleton, path.Get(earlier));
        }

        if (WeightsTable(form) is { Need: > FormNeed.Occasional } table)
        {
            foreach (var weight in Weights(earlier, form))
            {
                var unweighed = weight.Clone();
                unweighed.ClearMassKg();
                unweighed.ClearConventionalMassKg();
                table.Home.At(weight.KeysAlone()).Set(skeleton, unweighed);
            }
        }

        bool IsUseGravity(FormBox box) =>
            box.Field.ContainingType == Gravity.Descriptor && box.Path.IsWithin(body) && box.Need > FormNeed.Rare;
    }

    /// <summary>The instrument's own weights that stand in a record.</summary>
    public static IEnumerable<Weight> Weights(IMessage? record, RecordForm form) =>
        (WeightsTable(form)?.Home.Get(record) as IEnumerable<Weight>)?.Where(weight => weight.Superseded.Length == 0)
        ?? [];

    private static FormTable? WeightsTable(RecordForm form) =>
        form.Sections.OfType<FormTable>().FirstOrDefault(table => table.Element == Weight.Descriptor);
}
