using Calibration.Services.Tests.LabProcedures;
using static Calibration.Services.Tests.Access.Administering;

namespace Calibration.Services.Tests.Model;

/// <summary>The commands on one defined procedure, which each lab may write for itself or have from another.</summary>
internal sealed class ProceduresModel(TestLab[] labs, PeopleModel people)
{
    private readonly Dictionary<TestLab, (int Revision, bool Retired)> own = [];
    private readonly Dictionary<TestLab, TestLab> sharers = [];

    public IEnumerable<ModelCommand> Commands =>
        [
            new(1, () => labs.Except(sharers.Keys).Select(Revise)),
            new(1, () => labs.Where(HasOwnInForce).Select(Retire)),
            new(1, () =>
                labs.Where(HasOwnInForce).SelectMany(owner => labs.Where(HasNone).Select(lab => Share(owner, lab)))
            ),
            new(1, () => sharers.Keys.Select(Unshare)),
        ];

    private bool HasOwnInForce(TestLab lab) => own.GetValueOrDefault(lab) is (> 0, false);

    private bool HasNone(TestLab lab) => !HasOwnInForce(lab) && !sharers.ContainsKey(lab);

    private ModelStep Revise(TestLab lab) => Step("revise-procedure", lab, async () =>
        {
            own[lab] = (own.GetValueOrDefault(lab).Revision + 1, false);
            await lab.Approver.ApproveAsync(await lab.Verifier.DraftAsync(TextOf(lab), "修订"));
        });

    private ModelStep Retire(TestLab lab) => Step("retire-procedure", lab, async () =>
        {
            own[lab] = (own[lab].Revision, true);
            await lab.Approver.Client.LabProcedures.RetireProcedureAsync(
                new()
                {
                    RequestId = NewId(),
                    Procedure = DialGauges.Id,
                    Reason = "停用",
                }
            );
        });

    private ModelStep Share(TestLab owner, TestLab lab) =>
        Step($"share-procedure of {people.LabelOf(owner)}", lab, async () =>
        {
            sharers[lab] = owner;
            await owner.Administrator.Client.LabProcedures.ShareProcedureAsync(
                new()
                {
                    RequestId = NewId(),
                    Procedure = DialGauges.Id,
                    LabId = lab.Id,
                }
            );
        });

    private ModelStep Unshare(TestLab lab) => Step("unshare-procedure", lab, async () =>
        {
            sharers.Remove(lab);
            await lab.Administrator.Client.LabProcedures.UnshareProcedureAsync(
                new()
                {
                    RequestId = NewId(),
                    Procedure = DialGauges.Id,
                    Reason = "不再使用",
                }
            );
        });

    private string TextOf(TestLab lab) => $"{DialGauges.Template}\n# {people.LabelOf(lab)} {own[lab].Revision}\n";

    private ModelStep Step(string name, TestLab lab, Func<Task> act) =>
        new($"{name} in {people.LabelOf(lab)}", async () =>
        {
            await act();
            foreach (var each in labs)
            {
                var source = sharers.GetValueOrDefault(each, each);
                var listed = await each.Reader.Client.LabProcedures.ListLabProceduresAsync(new());
                Assert.Equal(
                    HasOwnInForce(source) ? TextOf(source) : null,
                    listed.Procedures.SingleOrDefault(procedure => !procedure.BuiltIn)?.Definition.Text
                );
            }
        });
}
