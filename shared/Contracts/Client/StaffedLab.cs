using System.Security.Cryptography;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

/// <summary>A person who is signed in, and whose password is known.</summary>
/// <param name="person">The person.</param>
/// <param name="password">Their password.</param>
/// <param name="client">A client under their session.</param>
public sealed class StaffAccount(Person person, string password, CalibrationClient client)
{
    /// <summary>The person.</summary>
    public Person Person { get; } = person;

    /// <summary>Their password, which is also the credential of their signatures.</summary>
    public string Password { get; } = password;

    /// <summary>A client under their session.</summary>
    public CalibrationClient Client { get; } = client;
}

/// <summary>A lab for a demonstration, training or a test: one account for each role, named after it.</summary>
public sealed partial class StaffedLab
{
    private const string LastDay = "2099-12-31";

    private static readonly Role[] Signers = [Role.Verifier, Role.Checker, Role.Approver];

    private static readonly (Role Role, string Name)[] Posts =
    [
        (Role.Administrator, "管理员"),
        (Role.Registrar, "台账管理员"),
        (Role.Verifier, "检定员"),
        (Role.Checker, "核验员"),
        (Role.Approver, "批准人"),
        (Role.Auditor, "审计员"),
        (Role.Reader, "查阅人"),
        (Role.Receptionist, "收发员"),
    ];

    private StaffedLab(Lab lab, IReadOnlyDictionary<Role, StaffAccount> accounts) => (Lab, Accounts) = (lab, accounts);

    /// <summary>The lab.</summary>
    public Lab Lab { get; }

    /// <summary>The account of each of a lab's roles. The verifier, checker and approver are authorised for every procedure.</summary>
    public IReadOnlyDictionary<Role, StaffAccount> Accounts { get; }

    /// <summary>A random password of about 100 bits, with no letters that look alike.</summary>
    public static string NewPassword() =>
        string.Join(
            '-',
            Enumerable.Range(0, 4).Select(_ => RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", 5))
        );

    /// <summary>Makes a lab and its accounts.</summary>
    /// <param name="institute">A client under an institute administrator's token.</param>
    /// <param name="lab">The lab's names, time zone and kind.</param>
    /// <param name="loginPrefix">What goes before each login: "verifier", "checker" and so on.</param>
    /// <param name="cancellation">Stops the calls.</param>
    public static async Task<StaffedLab> CreateAsync(
        CalibrationClient institute,
        CreateLabRequest lab,
        string loginPrefix = "",
        CancellationToken cancellation = default
    )
    {
        var people = await AddPeopleAsync(institute, loginPrefix, cancellation);
        var request = new CreateLabRequest(lab)
        {
            RequestId = CalibrationClient.NewRequestId(),
            AdministratorId = people[0].Person.Id,
        };
        var made = await institute.Identity.CreateLabAsync(request, cancellationToken: cancellation);
        return await StaffAsync(
            made,
            await institute.SignInAsync(people[0].Person.Login, people[0].Password, made.Id, cancellation),
            people,
            cancellation
        );
    }

    /// <summary>Makes the accounts in a lab that exists, such as the one that SetUp made.</summary>
    /// <param name="administrator">A client under the token of someone who administers both the institute and that lab.</param>
    /// <param name="loginPrefix">What goes before each login: "verifier", "checker" and so on.</param>
    /// <param name="cancellation">Stops the calls.</param>
    public static async Task<StaffedLab> FillAsync(
        CalibrationClient administrator,
        string loginPrefix = "",
        CancellationToken cancellation = default
    )
    {
        var session = await administrator.Identity.WhoAmIAsync(new(), cancellationToken: cancellation);
        return await StaffAsync(
            session.Caller.Lab,
            administrator,
            await AddPeopleAsync(administrator, loginPrefix, cancellation),
            cancellation
        );
    }

    private static Task<Recruit[]> AddPeopleAsync(
        CalibrationClient institute,
        string loginPrefix,
        CancellationToken cancellation
    ) =>
        Task.WhenAll(
            Posts.Select(async post =>
            {
                var request = new CreatePersonRequest
                {
                    RequestId = CalibrationClient.NewRequestId(),
                    Login = loginPrefix + post.Role.ToString().ToLowerInvariant(),
                    Name = post.Name,
                    Password = NewPassword(),
                    OwnPassword = true,
                };
                return new Recruit(
                    post.Role,
                    await institute.Identity.CreatePersonAsync(request, cancellationToken: cancellation),
                    request.Password
                );
            })
        );

    private static async Task<StaffedLab> StaffAsync(
        Lab lab,
        CalibrationClient administrator,
        Recruit[] people,
        CancellationToken cancellation
    )
    {
        var accounts = await Task.WhenAll(
            people.Select(async recruit =>
            {
                var (role, person, password) = recruit;
                await administrator.Identity.SetRolesAsync(
                    new()
                    {
                        RequestId = CalibrationClient.NewRequestId(),
                        PersonId = person.Id,
                        Roles = { role },
                    },
                    cancellationToken: cancellation
                );
                if (Signers.Contains(role))
                {
                    var builtIn = Evaluating.Procedures.All.Select(procedure => procedure.Id);
                    await AuthoriseAsync(administrator, person, builtIn, cancellation);
                }

                var client = await administrator.SignInAsync(person.Login, password, lab.Id, cancellation);
                return (role, new StaffAccount(person, password, client));
            })
        );
        return new(lab, accounts.ToDictionary());
    }

    private sealed record Recruit(Role Role, Person Person, string Password);
}
