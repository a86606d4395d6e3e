using Calibration.Contracts.V1;
using static Calibration.Services.Tests.Access.Administering;

namespace Calibration.Services.Tests.Access;

/// <summary>A lab with something of every kind in it: a certificate, a record in review, an open one, a recall, a room, weights and a key.</summary>
/// <param name="Mark">A text that is in all its names, and in no other lab.</param>
/// <param name="Names">What its things are called by, besides the ids of their streams.</param>
/// <param name="Hash">What a signer of its record in review would give.</param>
internal sealed record BusyLab(TestLab Lab, string Mark, IReadOnlyList<string> Names, string Hash)
{
    public static async Task<BusyLab> CreateAsync(TestSystem system)
    {
        var (lab, mark) = (await system.NewLabAsync(), "M" + TestLab.NewMark());
        var (registrar, record) = (lab.Registrar.Client, LabWork.Case("jjg59-6mpa-first"));
        (record.Customer, record.Instrument.Name, record.Standard.Name) = (
            record.Customer + mark,
            record.Instrument.Name + mark,
            record.Standard.Name + mark
        );
        var registered = await lab.RegisterAsync(record);
        await registrar.Rooms.SetRoomAsync(
            new()
            {
                RequestId = NewId(),
                Name = mark,
                Gravity = record.Environment.Gravity,
            }
        );
        await registrar.WeightSets.SetWeightSetAsync(
            new()
            {
                RequestId = NewId(),
                Details = new()
                {
                    Name = mark,
                    Serial = "W-1",
                    StandardId = registered.StandardId,
                    Unit = "MPa",
                    Weights = { record.PistonGauge.Weights },
                },
            }
        );
        await lab.Verifier.Client.Identity.CreateKeyAsync(
            new()
            {
                RequestId = NewId(),
                Name = mark,
                Roles = { Role.Verifier },
            }
        );

        var document = await lab.IssueAsync(record, register: false);
        var (inReview, open) = (await lab.OpenAsync(Another("SN-2")), await lab.OpenAsync(Another("SN-3")));
        await lab.SubmitAsync(inReview);
        var review = await lab.CheckAsync(inReview);

        await Eventually.ReadAsync(
            async () => await registrar.Traces.TraceDownwardAsync(new() { StandardId = registered.StandardId }),
            trace => trace.Dependants.Count > 0
        );
        await registrar.Standards.SuspendStandardAsync(
            new()
            {
                RequestId = NewId(),
                StandardId = registered.StandardId,
                Reason = mark,
            }
        );
        string[] names =
        [
            document.Id,
            document.Number,
            document.PdfSha256,
            document.VerificationId,
            inReview,
            open,
            record.Instrument.Serial,
            record.Standard.Serial,
            lab.Verifier.Person.Id,
        ];
        return new(lab, mark, names, review.Submission.ContentHash);

        Contracts.V1.Record Another(string serial) =>
            new(record) { Instrument = new(record.Instrument) { Serial = serial } };
    }
}
