using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Fixtures;

/// <summary>A test's own lab, with a signed-in account for each role. Those who sign are authorised for every procedure.</summary>
public sealed class TestLab(TestSystem system, StaffedLab staffed)
{
    private readonly Dictionary<Role, StaffAccount> accounts = new(staffed.Accounts);

    public TestSystem System => system;

    public Lab Lab => staffed.Lab;

    public string Id => Lab.Id;

    public IReadOnlyDictionary<Role, StaffAccount> Accounts => accounts;

    public StaffAccount Administrator => this[Role.Administrator];

    public StaffAccount Registrar => this[Role.Registrar];

    public StaffAccount Verifier => this[Role.Verifier];

    public StaffAccount Checker => this[Role.Checker];

    public StaffAccount Approver => this[Role.Approver];

    public StaffAccount Auditor => this[Role.Auditor];

    public StaffAccount Reader => this[Role.Reader];

    public StaffAccount this[Role role] => accounts[role];

    /// <summary>A short text that no other test has.</summary>
    public static string NewMark() => Guid.NewGuid().ToString("N")[..10];

    /// <summary>One more person in the lab, with these roles and authorised for every procedure.</summary>
    public async Task<StaffAccount> AddAsync(params Role[] roles)
    {
        var (mark, password) = (NewMark(), StaffedLab.NewPassword());
        var person = await (await system.InstituteAsync()).Identity.CreatePersonAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                Login = mark,
                Name = "人员 " + mark,
                Password = password,
                OwnPassword = true,
            }
        );
        var identity = Administrator.Client.Identity;
        await identity.SetRolesAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                PersonId = person.Id,
                Roles = { roles },
            }
        );
        await identity.GrantAuthorisationsAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                PersonId = person.Id,
                Authorisations =
                {
                    Procedures.All.Select(procedure => new Authorisation
                    {
                        Procedure = procedure.Id,
                        ValidUntil = "2099-12-31",
                    }),
                },
            }
        );
        return await SignInAsync(person, password);
    }

    /// <summary>New sessions for the roles' accounts: a session lasts twelve hours of the system's clock.</summary>
    public async Task SignInAgainAsync()
    {
        foreach (var (role, account) in staffed.Accounts)
        {
            accounts[role] = await SignInAsync(account.Person, account.Password);
        }
    }

    private async Task<StaffAccount> SignInAsync(Person person, string password) =>
        new(person, password, await system.Client.SignInAsync(person.Login, password, Id));
}
