using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Services.Tests.Access;
using static Calibration.Services.Tests.Access.Administering;

namespace Calibration.Services.Tests.Model;

/// <summary>
/// The commands on people who are shared between labs. Each lab also keeps its own staff, so none runs out of
/// administrators.
/// </summary>
internal sealed partial class PeopleModel(TestLab[] labs, CalibrationClient institute, List<ModelPerson> people)
{
    private static readonly Role[][] RoleSets =
    [
        [Role.Verifier],
        [Role.Checker, Role.Reader],
        [Role.Verifier, Role.Checker, Role.Approver],
        [Role.Administrator, Role.Approver],
    ];

    private int names;

    public IEnumerable<ModelCommand> Commands =>
        [
            new(8, () => Placings.SelectMany(at => RoleSets.Select(roles => SetRoles(at.Person, at.Lab, roles)))),
            new(1, () => Placings.Select(at => Appoint(at.Person, at.Lab))),
            new(2, () => Members.Select(Leave)),
            new(3, () => people.Select(Rename)),
            new(2, () => people.Select(ResetPassword)),
            new(4, () => Enabled.Select(ChangePassword)),
            new(1, () => Enabled.Select(person => SetDisabled(person, true))),
            new(3, () => people.Except(Enabled).Select(person => SetDisabled(person, false))),
            new(4, () => Members.Select(Authorise)),
            new(1, () => Members.SelectMany(member => member.Authorisations.Select(id => Deauthorise(member, id)))),
            new(3, () => Members.Where(member => !member.Person.Disabled).Select(CreateKey)),
            new(1, () => Members.SelectMany(member => member.Keys.Select(key => RevokeKey(member, key)))),
        ];

    private IEnumerable<ModelPerson> Enabled => people.Where(person => !person.Disabled);

    private IEnumerable<(ModelPerson Person, TestLab Lab)> Placings =>
        Enabled.SelectMany(person => labs.Select(lab => (person, lab)));

    private IEnumerable<ModelMember> Members =>
        people.SelectMany(person => person.Memberships).Where(member => member.Roles.Count > 0);

    public static async Task<PeopleModel> CreateAsync(TestLab[] labs)
    {
        var institute = await labs[0].System.InstituteAsync();
        var people = new List<ModelPerson>();
        for (var number = 1; number <= 4; number++)
        {
            var request = new CreatePersonRequest
            {
                RequestId = NewId(),
                Login = TestLab.NewMark(),
                Name = $"共用人员 {number}",
                Password = StaffedLab.NewPassword(),
                OwnPassword = true,
            };
            people.Add(new($"P{number}", await institute.Identity.CreatePersonAsync(request), request.Password));
        }

        return new(labs, institute, people);
    }

    public string LabelOf(TestLab lab) => $"L{Array.IndexOf(labs, lab) + 1}";

    /// <summary>Three different people to sign a record: shared ones where the model says that they may.</summary>
    public async Task<List<StaffAccount>> SignersAsync(TestLab lab, string procedure)
    {
        var free = Members
            .Where(member => member.Lab == lab && member.Authorisations.Contains(procedure))
            .Where(member => member.Person is { Disabled: false, PasswordIsTemporary: false })
            .ToList();
        var signers = new List<StaffAccount>();
        foreach (var role in new[] { Role.Verifier, Role.Checker, Role.Approver })
        {
            var shared = free.Find(member => member.Roles.Contains(role))?.Person;
            free.RemoveAll(member => member.Person == shared);
            signers.Add(shared is null ? lab[role] : await AccountAsync(shared, lab));
        }

        return signers;
    }

    private async Task<StaffAccount> AccountAsync(ModelPerson person, TestLab lab) =>
        new(
            new() { Id = person.Id, Name = person.Name },
            person.Password,
            await institute.SignInAsync(person.Login, person.Password, lab.Id)
        );

    private ModelStep Step(string name, ModelPerson person, Func<Task> act) => new(name, async () =>
        {
            await act();
            await CheckAsync(person);
        });

    private ModelStep Step(string name, ModelMember member, Func<IdentityService.IdentityServiceClient, Task> act) =>
        Step($"{name} {member.Person.Label} in {LabelOf(member.Lab)}", member.Person, () =>
            act(member.Lab.Administrator.Client.Identity)
        );

    private ModelStep SetRoles(ModelPerson person, TestLab lab, Role[] roles) =>
        Step($"set-roles {person.Label} in {LabelOf(lab)}: {string.Join(", ", roles)}", person, async () =>
        {
            await lab.Administrator.Client.Identity.SetRolesAsync(
                new()
                {
                    RequestId = NewId(),
                    PersonId = person.Id,
                    Roles = { roles },
                }
            );
            person.Join(lab).Roles.Clear();
            person.Join(lab).Roles.UnionWith(roles);
        });

    private ModelStep Appoint(ModelPerson person, TestLab lab) =>
        Step($"appoint {person.Label} in {LabelOf(lab)}", person, async () =>
        {
            await institute.Identity.AppointLabAdministratorAsync(
                new()
                {
                    RequestId = NewId(),
                    LabId = lab.Id,
                    PersonId = person.Id,
                    Reason = "任命",
                }
            );
            person.Join(lab).Roles.Add(Role.Administrator);
        });

    private ModelStep Leave(ModelMember member) => Step("remove", member, async identity =>
        {
            await identity.SetRolesAsync(new() { RequestId = NewId(), PersonId = member.Person.Id });
            member.Roles.Clear();
            member.Authorisations.Clear();
            member.RevokeKeys();
        });

    private ModelStep Rename(ModelPerson person) => Step($"rename {person.Label}", person, async () =>
        {
            person.Name = $"共用人员 {person.Label}-{++names}";
            await institute.Identity.ChangePersonAsync(
                new()
                {
                    RequestId = NewId(),
                    PersonId = person.Id,
                    Name = person.Name,
                }
            );
        });

    private ModelStep ResetPassword(ModelPerson person) => Step($"reset-password {person.Label}", person, async () =>
        {
            (person.Password, person.PasswordIsTemporary) = (StaffedLab.NewPassword(), true);
            await institute.Identity.ResetPasswordAsync(
                new()
                {
                    RequestId = NewId(),
                    PersonId = person.Id,
                    Password = person.Password,
                }
            );
            person.EndSessions();
            person.Memberships.ForEach(member => member.PasswordResets++);
        });

    private ModelStep ChangePassword(ModelPerson person) => Step($"change-password {person.Label}", person, async () =>
        {
            var (own, next) = (await institute.SignInAsync(person.Login, person.Password), StaffedLab.NewPassword());
            await own.Identity.ChangePasswordAsync(
                new()
                {
                    RequestId = NewId(),
                    Password = person.Password,
                    NewPassword = next,
                }
            );
            (person.Password, person.PasswordIsTemporary) = (next, false);
            person.EndSessions();
        });

    private ModelStep SetDisabled(ModelPerson person, bool disabled) =>
        Step($"{(disabled ? "disable" : "enable")} {person.Label}", person, async () =>
        {
            await institute.SetDisabledAsync(person.Id, disabled);
            person.Disabled = disabled;
            person.EndSessions();
            person.Memberships.ForEach(member => member.RevokeKeys());
        });

    private ModelStep Authorise(ModelMember member) => Step("authorise", member, async identity =>
        {
            var grants = RegisterModel.ProcedureIds.Select(id => new Authorisation
            {
                Procedure = id,
                ValidUntil = "2099-12-31",
            });
            await identity.GrantAuthorisationsAsync(
                new()
                {
                    RequestId = NewId(),
                    PersonId = member.Person.Id,
                    Authorisations = { grants },
                }
            );
            member.Authorisations.UnionWith(RegisterModel.ProcedureIds);
        });

    private ModelStep Deauthorise(ModelMember member, string procedure) => Step("deauthorise", member, async identity =>
        {
            await identity.WithdrawAuthorisationAsync(
                new()
                {
                    RequestId = NewId(),
                    PersonId = member.Person.Id,
                    Procedure = procedure,
                    Reason = "调岗",
                }
            );
            member.Authorisations.Remove(procedure);
        });

    private ModelStep CreateKey(ModelMember member) => Step("create-key", member, async identity =>
        {
            var made = await identity.CreateKeyAsync(
                new()
                {
                    RequestId = NewId(),
                    Name = "台架",
                    PersonId = member.Person.Id,
                    Roles = { member.Roles.Min },
                }
            );
            member.Keys.Add(new(made.Key.Id, made.Token, member.Roles.Min));
        });

    private ModelStep RevokeKey(ModelMember member, ModelKey key) => Step("revoke-key", member, async identity =>
        {
            await identity.RevokeKeyAsync(
                new()
                {
                    RequestId = NewId(),
                    KeyId = key.Id,
                    Reason = "遗失",
                }
            );
            key.Revoked = true;
        });
}
