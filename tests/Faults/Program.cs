return await new Calibration.Faults.FaultsCommand().RunAsync(args);
