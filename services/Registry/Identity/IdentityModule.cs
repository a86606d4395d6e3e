using Calibration.Registry.Identity.Credentials;
using Calibration.Registry.Identity.Keys;
using Calibration.Registry.Identity.Labs;
using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.People;
using Calibration.Registry.Identity.Sessions;
using Marten;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Registry.Identity;

/// <summary>Labs, people, members and keys are streams. What is secret or short-lived is in plain tables.</summary>
internal sealed class IdentityModule : IServiceModule
{
    public void Register(IServiceCollection services)
    {
        services
            .AddSingleton<Passwords>()
            .AddSingleton<OutsideProvider>()
            .AddSingleton<OutsideFlows>()
            .AddSingleton<IdTokens>();
        services
            .AddSingleton<SignIns>()
            .AddSingleton<Standings>()
            .AddSingleton<IStandings>(provider => provider.GetRequiredService<Standings>());
    }

    public void Configure(StoreOptions store)
    {
        store.Snapshot<LabState>("lab", typeof(LabCreated), typeof(LabChanged));
        store
            .Snapshot<PersonState>(
                "person",
                typeof(PersonAdded),
                typeof(PersonChanged),
                typeof(PersonDisabled),
                typeof(PersonEnabled),
                typeof(InstituteAdministratorSet),
                typeof(PasswordChanged),
                typeof(PasswordReset),
                typeof(OutsideAccountLinked)
            )
            .Index(person => person.Login);
        store.Snapshot<MemberState>(
            "member",
            typeof(MemberAccountNoted),
            typeof(RolesSet),
            typeof(AuthorisationGranted),
            typeof(AuthorisationWithdrawn)
        );
        store.Snapshot<KeyState>("integration_key", typeof(KeyIssued), typeof(KeyRevoked));

        store.AddTable("passwords", ["person text"], "hash text");
        store.AddTable("sessions", ["person text", "id text"], "expiry timestamptz");
        store.AddTable("guesses", ["subject text"], "failures integer", "last_failure timestamptz");
        store.AddTable("id_tokens", ["sha256 text"], "purpose text", "expiry timestamptz");
    }
}
